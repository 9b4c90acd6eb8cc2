// Results go to standard output; logs and progress go to standard error. Any thread may log.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "contourmatch/warning.hpp"

namespace contourmatch::tools {

/// Writes and flushes. Throws FileError if standard output is closed or full.
void print(std::string_view text);

enum class Verbosity { quiet, normal, verbose };

/// From now on, an option that an error names as `min_area` is shown as one of these `flags`.
void configure_log(Verbosity verbosity, std::vector<std::string> flags);

void log_error(std::string_view message);
void log_warning(const Warning& warning);
void log_detail(std::string_view message);  ///< Shown with -v.

/// One line that is rewritten as work goes on, and wiped at the end. It shows only on a terminal,
/// and only once the work has lasted long enough for somebody to wonder.
class ProgressLine {
 public:
  ProgressLine();
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;
  ~ProgressLine();

  /// `done` runs from 0 to 1.
  void show(double done, std::string_view text);

 private:
  double next_second_;
};

}  // namespace contourmatch::tools
