#pragma once

#include <string>

#include "cli/subcommand.hpp"

namespace contourmatch::tools {

std::string bash_completion(const Program& program);
std::string zsh_completion(const Program& program);
std::string fish_completion(const Program& program);

}  // namespace contourmatch::tools
