// The texts that are made from the description of the program.
#pragma once

#include <string>
#include <string_view>

#include "cli/subcommand.hpp"

namespace contourmatch::tools {

std::string help(const Program& program);
std::string help(const Program& program, const Subcommand& subcommand);

/// The man page for "man", or the completion script for "bash", "zsh" or "fish".
std::string generate(const Program& program, std::string_view format);

}  // namespace contourmatch::tools
