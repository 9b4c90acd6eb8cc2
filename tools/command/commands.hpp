// The subcommands, and what they have in common.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "cli/subcommand.hpp"
#include "contourmatch/jobs.hpp"
#include "input/paths.hpp"
#include "input/reader.hpp"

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
Subcommand teach_command(const Common& common);
Subcommand inspect_command(const Common& common);
Subcommand search_command(const Common& common);
Subcommand extract_command(const Common& common);
Subcommand calibrate_command(const Common& common);
Subcommand bench_command(const Common& common);

/// A subcommand's own flags, and after them the reader's.
std::vector<FlagGroup> with_reader_flags(std::vector<Flag> own, Reader& reader,
                                         const std::string& sides);

/// Reads the two inputs of `match` or `distance`.
std::array<jobs::Input, 2> read_pair(Reader& reader, const std::string& first,
                                     const std::string& second, const Common& common);

/// Reads each file, or each frame of a stream, and hands it to `handle`. One that is bad is
/// reported, and the rest go on. Gives the worst status. `note_bad` is told each bad file's path,
/// and its error.
Status run_batch(Reader& reader, const std::vector<std::string>& paths, Side side,
                 const std::function<Status(const jobs::Input&)>& handle,
                 const std::function<void(const std::string&, const Error&)>& note_bad = {});

/// Logs reports' warnings, draws their overlays and prints them.
class Presenter {
 public:
  Presenter(const Common& common, std::string overlay)
      : is_json_(common.json), is_verbose_(common.verbose), overlay_(std::move(overlay)) {}

  Status operator()(const jobs::Report& report);

 private:
  bool is_json_;
  bool is_verbose_;
  std::string overlay_;
  Warnings last_;  ///< What a batch repeats, as it does a model's warnings, is logged once.
};

}  // namespace contourmatch::tools
