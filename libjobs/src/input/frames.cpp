#include "files/frames.hpp"

#include "files/parse.hpp"
#include "input/operand.hpp"
#include "input/stopwatch.hpp"

namespace contourmatch::jobs {

struct Frames::Data {
  std::filesystem::path path;
  ReadOptions options;
  std::optional<detail::FrameSplitter> splitter;
  std::size_t count = 0;
  bool has_ended = false;
};

Frames::Frames(const std::filesystem::path& path, const ReadOptions& options)
    : data_(std::make_shared<Data>(Data{path, options})) {}

std::optional<Input> Frames::next() {
  auto& [path, options, splitter, count, has_ended] = *data_;
  // It stays set if this throws.
  if (std::exchange(has_ended, true)) {
    return std::nullopt;
  }
  if (!detail::may_hold_frames(path)) {
    return Input::read(path, options);
  }
  detail::Reading reading{.provenance = {path.string()}, .is_file = true};
  const auto number_frame = [&, data = data_.get()] {
    reading.frame =
        data->splitter && data->splitter->has_frames() ? std::optional(data->count) : std::nullopt;
    return detail::Operand(reading).name() + ": ";
  };
  std::optional<Contents> contents;
  try {
    if (auto bytes = (splitter ? *splitter : splitter.emplace(path)).next()) {
      detail::Stopwatch stopwatch;  // The wait for a frame is not its reading.
      contents = detail::parse_contents(std::move(*bytes), options.outline);
      reading.read_ms = stopwatch.lap_ms();
    }
  } catch (const InputError& error) {
    throw InputError(number_frame() + error.what());
  } catch (const FileError& error) {
    throw FileError(number_frame() + error.what());
  }
  if (!contents) {
    return std::nullopt;
  }
  number_frame();
  ++count;
  has_ended = false;
  return detail::input_of(std::move(*contents), options, std::move(reading));
}

}  // namespace contourmatch::jobs
