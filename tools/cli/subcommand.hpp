// A subcommand described as data. The parser, the help, the man page and the shell completions all
// read this one description, so they cannot disagree.
#pragma once

#include <functional>
#include <string>
#include <vector>

namespace contourmatch::tools {

/// Ordered so that the status of a batch is the largest of its items'.
enum class Status { result = 0, negative = 1, error = 2 };

struct Flag {
  std::string name;   ///< Without the dashes.
  std::string value;  ///< "X,Y", "FILE", or choices as "a|b". Empty for a switch.
  std::string help;   ///< Empty for a flag that is completed, but not listed.
  /// Called with each value given. Throws OptionError to refuse it.
  std::function<void(const std::string&)> set;
  char letter = 0;  ///< The short form, if there is one.
  bool is_repeatable = false;

  bool takes_many() const { return value.ends_with("..."); }
  bool takes_file() const { return value.starts_with("FILE") || value == "MASK"; }
  bool takes_choice() const {
    return value.find('|') != std::string::npos && value.find_first_of(",W") == std::string::npos;
  }
};

struct FlagGroup {
  std::string title;
  std::vector<Flag> flags;
  std::string note;
};

struct Operand {
  std::string name;  ///< Ends in "..." if there may be many.
  std::string help;
  std::vector<std::string>* values = nullptr;
  bool is_required = true;
};

struct Example {
  std::string purpose;
  std::string arguments;
};

struct Subcommand {
  std::string name;
  std::string summary;
  std::string usage;  ///< What follows the name, less the optional flags.
  std::vector<Operand> operands;
  std::vector<FlagGroup> groups;
  std::vector<Example> examples;
  std::function<Status()> run;  ///< Keeps alive what the operands and flags write to.
};

struct Program {
  std::string version;
  std::string summary;
  std::vector<Subcommand> subcommands;
  FlagGroup common;                   ///< Allowed before and after any subcommand.
  std::vector<std::string> statuses;  ///< What the exit statuses 0, 1 and 2 mean.
};

/// Every flag that a subcommand takes, the common ones last.
inline std::vector<Flag> flags_of(const Program& program, const Subcommand& subcommand) {
  std::vector<Flag> flags;
  for (const FlagGroup& group : subcommand.groups) {
    flags.insert(flags.end(), group.flags.begin(), group.flags.end());
  }
  flags.insert(flags.end(), program.common.flags.begin(), program.common.flags.end());
  return flags;
}

}  // namespace contourmatch::tools
