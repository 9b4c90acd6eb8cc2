#include "command/commands.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <future>
#ifdef __GLIBC__
#include <malloc.h>
#endif

#include "report/console.hpp"

namespace contourmatch::tools {
namespace {

/// glibc would hand each frame's memory back, and half of the time would go to faulting it in
/// again.
void keep_memory_for_frames() {
#ifdef __GLIBC__
  constexpr int frame_bytes = 32 << 20;
  mallopt(M_MMAP_THRESHOLD, frame_bytes);
  mallopt(M_TRIM_THRESHOLD, 4 * frame_bytes);
#endif
}

}  // namespace

std::vector<FlagGroup> with_reader_flags(std::vector<Flag> own, Reader& reader,
                                         const std::string& sides) {
  std::vector<FlagGroup> groups = reader.flag_groups(sides);
  groups.insert(groups.begin(), {"Flags", std::move(own)});
  return groups;
}

std::array<jobs::Input, 2> read_pair(Reader& reader, const std::string& first,
                                     const std::string& second, const Common& common) {
  // Decoding is most of a small job, and one plain thread starts sooner than oneTBB's pool. A pipe
  // is read in its turn, as an error in the first file should not wait for it.
  std::error_code ignored;
  const bool side_by_side =
      common.threads != 1 && std::filesystem::is_regular_file(second, ignored);
  std::future<jobs::Input> other =
      std::async(side_by_side ? std::launch::async : std::launch::deferred,
                 [&] { return reader.read(second, Side::second); });
  std::array inputs{reader.read(first, Side::first), other.get()};
  reader.refuse_idle_flags();
  return inputs;
}

Status run_batch(Reader& reader, const std::vector<std::string>& paths, Side side,
                 const std::function<Status(const jobs::Input&)>& handle,
                 const std::function<void(const std::string&, const Error&)>& note_bad) {
  Status worst = Status::result;
  ProgressLine progress;
  for (std::size_t i = 0; i < paths.size(); ++i) {
    const auto report = [&](const Error& error) {
      log_error(error.what());
      worst = Status::error;
      if (note_bad) {
        note_bad(paths[i], error);
      }
    };
    progress.show(static_cast<double>(i) / static_cast<double>(paths.size()),
                  fmt::format("file {} of {}", i + 1, paths.size()));
    jobs::Frames frames = reader.frames(paths[i], side);
    for (std::size_t count = 0;; ++count) {
      std::optional<jobs::Input> input;
      try {
        input = frames.next();
      } catch (const InputError& error) {
        report(error);
        continue;
      } catch (const Error& error) {
        report(error);
      }
      if (!input) {
        break;
      }
      if (count == 1) {
        keep_memory_for_frames();
      }
      reader.note(side, *input);
      // Only now is it known what kinds of file there are, and only if all could be read.
      if (i + 1 == paths.size() && worst != Status::error) {
        reader.refuse_idle_flags();
      }
      try {
        worst = std::max(worst, handle(*input));
      } catch (const InputError& error) {
        report(error);
      }
    }
  }
  return worst;
}

Status Presenter::operator()(const jobs::Report& report) {
  if (is_verbose_) {
    std::ranges::for_each(report.details(), log_detail);
  }
  for (const Warning& warning : report.warnings) {
    if (std::ranges::count(last_, warning) == 0) {
      log_warning(warning);
    }
  }
  last_ = report.warnings;
  if (!overlay_.empty()) {
    report.write_overlay(overlay_);
  }
  print(is_json_ ? report.json(Spelling::flags) : report.text());
  return report.passes ? Status::result : Status::negative;
}

}  // namespace contourmatch::tools
