#pragma once

#include <string>

#include "cli/subcommand.hpp"

namespace contourmatch::tools {

/// What a command line asks for: a subcommand to run, or else a text to print, such as the help.
struct Request {
  const Subcommand* subcommand = nullptr;
  std::string text;
};

/// Sets the flags and operands that are given. Throws OptionError for a line that is wrong.
Request parse(const Program& program, int argc, const char* const* argv);

}  // namespace contourmatch::tools
