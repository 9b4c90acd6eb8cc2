// What can be told from the names on the command line, before any work is done.
#pragma once

#include <string>
#include <vector>

namespace contourmatch::tools {

/// The files that a run will write. An empty name stands for none.
struct Outputs {
  std::string overlay;
  std::string output;
  std::string csv;
  std::string report;
};

/// In lower case, with its dot.
std::string extension_of(const std::string& path);

/// Refuses standard input named twice, an output that would replace an input or another output,
/// and an output that plainly cannot be written.
void check_paths(const std::vector<std::string>& first, const std::vector<std::string>& second,
                 const Outputs& outputs);

}  // namespace contourmatch::tools
