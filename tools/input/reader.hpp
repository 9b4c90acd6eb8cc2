// From the files on the command line to inputs, by the picture and outline flags of each side.
#pragma once

#include <array>
#include <map>
#include <mutex>
#include <set>
#include <string>
#include <vector>

#include "cli/subcommand.hpp"
#include "contourmatch/input.hpp"

namespace contourmatch::tools {

enum class Side { first, second };

class Reader {
 public:
  /// With `sides`, which says what the first and the second are, each flag has a form for each.
  std::vector<FlagGroup> flag_groups(const std::string& sides = "");

  /// Throws an Error that names the file. Several threads may read at once.
  jobs::Input read(const std::string& path, Side side);

  /// The same for a path that may be a stream. Each input that it gives is to be noted.
  jobs::Frames frames(const std::string& path, Side side) const;
  void note(Side side, const jobs::Input& input);

  /// All the regions that a file holds, in the first side's coordinates. Its layers are all read.
  jobs::Input read_regions(const std::string& path) const;

  /// The files, and those in the folders, as the second side.
  jobs::Catalogue read_catalogue(const std::vector<std::string>& paths, int threads);

  /// The same, as the first side.
  jobs::Kit read_kit(const std::vector<std::string>& paths, int threads);

  /// `paths`, and the files that flags have named, none of which an output may replace.
  std::vector<std::string> with_own_files(std::vector<std::string> paths) const;

  /// Throws OptionError for a flag that has applied to none of the files read.
  void refuse_idle_flags() const;

 private:
  enum class Subject { picture, outline, point_list, drawing };
  /// A flag that was given, and the sides that it still speaks for.
  struct Given {
    Subject subject = Subject::picture;
    std::set<Side> sides;
  };

  /// Each reads its file once, however many sides the flag speaks for.
  const jobs::Input& hint_in(const std::string& path);
  const Network& network_in(const std::string& path);

  FlagGroup picture_flags(jobs::ReadOptions& reading);
  static FlagGroup outline_flags(OutlineOptions& options);
  FlagGroup join_sides(const FlagGroup& first, const FlagGroup& second, Subject subject,
                       bool one_sided_forms);

  std::array<jobs::ReadOptions, 2> options_;
  std::map<std::string, Given> given_;
  std::set<std::pair<Side, Subject>> seen_;
  std::mutex seen_mutex_;
  std::vector<std::string> own_files_;
  std::map<std::string, jobs::Input> hints_;
  std::map<std::string, Network> networks_;
};

}  // namespace contourmatch::tools
