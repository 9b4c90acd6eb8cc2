#include "command/commands.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <future>

#include "report/console.hpp"

namespace contourmatch::tools {

std::vector<FlagGroup> with_reader_flags(std::vector<Flag> own, Reader& reader,
                                         const std::string& sides) {
  std::vector<FlagGroup> groups = reader.flag_groups(sides);
  groups.insert(groups.begin(), {"Flags", std::move(own)});
  return groups;
}

std::array<Input, 2> read_pair(Reader& reader, const std::string& first, const std::string& second,
                               const Needs& needs, const Common& common) {
  // Decoding is most of a small job, and one plain thread starts sooner than oneTBB's pool. A pipe
  // is read in its turn, as an error in the first file should not wait for it.
  std::error_code ignored;
  const bool side_by_side =
      common.threads != 1 && std::filesystem::is_regular_file(second, ignored);
  std::future<Input> other = std::async(side_by_side ? std::launch::async : std::launch::deferred,
                                        [&] { return reader.read(second, Side::second, needs); });
  std::array inputs{reader.read(first, Side::first, needs), other.get()};
  if (inputs[0].is_picture || inputs[1].is_picture) {
    std::ranges::for_each(inputs, &Input::face_picture);
  }
  reader.refuse_idle_flags();
  std::ranges::for_each(inputs, log_input);
  return inputs;
}

Warnings warnings_of(const std::array<Input, 2>& inputs) {
  return Warnings(inputs[0].warnings).include(inputs[1].warnings);
}

Status run_batch(Reader& reader, const std::vector<std::string>& paths, Side side,
                 const Needs& needs, const std::function<Status(const Input&)>& handle) {
  Status worst = Status::result;
  const auto report = [&](const Error& error) {
    log_error(error.what());
    worst = Status::error;
  };
  ProgressLine progress;
  for (std::size_t i = 0; i < paths.size(); ++i) {
    progress.show(static_cast<double>(i) / static_cast<double>(paths.size()),
                  fmt::format("file {} of {}", i + 1, paths.size()));
    Input input;
    try {
      input = reader.read(paths[i], side, needs);
    } catch (const Error& error) {
      report(error);
      continue;
    }
    // Only now is it known what kinds of file there are, and only if all could be read.
    if (i + 1 == paths.size() && worst != Status::error) {
      reader.refuse_idle_flags();
    }
    try {
      worst = std::max(worst, naming(input.name(), [&] { return handle(input); }));
    } catch (const InputError& error) {
      report(error);
    }
  }
  return worst;
}

std::optional<Pose> pose_in_pixels(const Pose& pose, Point from_pixel_size, Point to_pixel_size) {
  if (from_pixel_size == Point{1, 1} && to_pixel_size == Point{1, 1}) {
    return std::nullopt;
  }
  const cv::Matx23d m = pixel_matrix(pose, from_pixel_size, to_pixel_size);
  return Pose{m(0, 0), m(0, 1), m(0, 2), m(1, 0), m(1, 1), m(1, 2)};
}

void add_pose(Json& object, const Pose& pose, Point from_pixel_size, Point to_pixel_size) {
  object.add("matrix", pose);
  if (const std::optional<Pose> in_pixels = pose_in_pixels(pose, from_pixel_size, to_pixel_size)) {
    object.add("pixel_matrix", *in_pixels);
  }
  object.add("angle_deg", pose.angle_deg())
      .add("translation", pose.translation())
      .add("scale", pose.scale())
      .add("mirrored", pose.mirrored());
}

Json instance_json(const Instance& instance, const Input& from, const Input& to) {
  Json object = Json::object();
  add_pose(object, instance.pose, from.options.pixel_size, to.options.pixel_size);
  return object.add("position", instance.position)
      .add("covariance", instance.covariance)
      .add("coverage", instance.coverage)
      .add("rms", instance.rms);
}

Json timing_json(double read_ms, double extract_ms, std::string_view work, double work_ms) {
  return Json::object().add("read", read_ms).add("extract", extract_ms).add(work, work_ms);
}

}  // namespace contourmatch::tools
