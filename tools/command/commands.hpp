// The subcommands, and what they have in common.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "cli/subcommand.hpp"
#include "contourmatch/model.hpp"
#include "input/reader.hpp"
#include "report/json.hpp"
#include "report/text.hpp"
#include "report/warnings.hpp"

namespace contourmatch::tools {

/// The flags that every subcommand takes.
struct Common {
  bool json = false;
  int threads = 0;
  bool verbose = false;
  bool quiet = false;
};

// `common` must outlive the subcommand.
Subcommand match_command(const Common& common);
Subcommand distance_command(const Common& common);
Subcommand find_command(const Common& common);
Subcommand search_command(const Common& common);
Subcommand extract_command(const Common& common);
Subcommand calibrate_command(const Common& common);
Subcommand bench_command(const Common& common);

/// A subcommand's own flags, and after them the reader's.
std::vector<FlagGroup> with_reader_flags(std::vector<Flag> own, Reader& reader,
                                         const std::string& sides);

/// Reads the two shapes of `match` or `distance`.
std::array<Input, 2> read_pair(Reader& reader, const std::string& first, const std::string& second,
                               const Needs& needs, const Common& common);

Warnings warnings_of(const std::array<Input, 2>& inputs);

/// Runs `work`. The libraries know shapes but no files, so an InputError gets `names` put before
/// it.
template <typename Work>
auto naming(const std::string& names, const Work& work) {
  try {
    return work();
  } catch (const InputError& error) {
    throw InputError(names + ": " + error.what());
  }
}

/// Reads each file and hands it to `handle`. One that is bad is reported, and the rest go on. Gives
/// the worst status.
Status run_batch(Reader& reader, const std::vector<std::string>& paths, Side side,
                 const Needs& needs, const std::function<Status(const Input&)>& handle);

/// `matrix` and what it is made of; `pixel_matrix` too, where a pixel has a size.
void add_pose(Json& object, const Pose& pose, Point from_pixel_size, Point to_pixel_size);
/// The pose, `position`, `covariance`, `coverage` and `rms`.
Json instance_json(const Instance& instance, const Input& from, const Input& to);
Json timing_json(double read_ms, double extract_ms, std::string_view work, double work_ms);

/// The pose as it acts on the pictures' pixels, where either has a size.
std::optional<Pose> pose_in_pixels(const Pose& pose, Point from_pixel_size, Point to_pixel_size);

}  // namespace contourmatch::tools
