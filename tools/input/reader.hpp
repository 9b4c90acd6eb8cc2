// From the files on the command line to shapes, by the picture and outline flags of each side.
#pragma once

#include <array>
#include <map>
#include <mutex>
#include <set>
#include <string>
#include <vector>

#include "cli/subcommand.hpp"
#include "contourmatch/files.hpp"
#include "input/input.hpp"

namespace contourmatch::tools {

enum class Side { first, second };

/// What a subcommand needs of a file, beyond what the flags say.
struct Needs {
  bool picture = false;  ///< Keep the pixels.
  bool hull = false;
  double simplify = 0;
  bool shape = true;    ///< Extract a picture's outline. Without that, the pixels are kept.
  bool labels = false;  ///< The pixels are to be the labels of a mask.
};

class Reader {
 public:
  /// With `sides`, which says what the first and the second are, each flag has a form for each.
  std::vector<FlagGroup> flag_groups(const std::string& sides = "");

  /// Throws an Error that names the file. Several threads may read at once.
  Input read(const std::string& path, Side side, const Needs& needs = {});

  /// `paths`, and the files that flags have named, none of which an output may replace.
  std::vector<std::string> with_own_files(std::vector<std::string> paths) const;

  /// Throws OptionError for a flag that has applied to none of the files read.
  void refuse_idle_flags() const;

 private:
  struct Options {
    ExtractOptions picture;
    OutlineOptions outline;
  };
  enum class Subject { picture, outline, point_list, drawing };
  /// A flag that was given, and the sides that it still speaks for.
  struct Given {
    Subject subject = Subject::picture;
    std::set<Side> sides;
  };

  /// Each reads its file once, however many sides the flag speaks for.
  const cv::Mat& hint_in(const std::string& path);
  const Network& network_in(const std::string& path);

  FlagGroup picture_flags(ExtractOptions& options);
  static FlagGroup outline_flags(OutlineOptions& options);
  FlagGroup join_sides(const FlagGroup& first, const FlagGroup& second, Subject subject,
                       bool one_sided_forms);
  void note(Side side, Subject subject);

  std::array<Options, 2> options_;
  std::map<std::string, Given> given_;
  std::set<std::pair<Side, Subject>> seen_;
  std::mutex seen_mutex_;
  std::vector<std::string> own_files_;
  std::map<std::string, Contents> hints_;
  std::map<std::string, Network> networks_;
};

}  // namespace contourmatch::tools
