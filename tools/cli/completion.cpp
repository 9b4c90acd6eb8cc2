#include "cli/completion.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <string_view>

namespace contourmatch::tools {
namespace {

std::string choices_of(const Flag& flag) {
  std::string choices = flag.value;
  std::ranges::replace(choices, '|', ' ');
  return choices;
}

/// The first sentence, without the characters that a shell's completion syntax gives a meaning.
std::string plain(const std::string& help) {
  std::string text = help.substr(0, help.find(". "));
  std::erase_if(text,
                [](char c) { return std::string_view("'[]\\").find(c) != std::string::npos; });
  return text;
}

std::string bash_case(const Program& program, const Subcommand& subcommand) {
  std::string names;
  std::string values;
  for (const Flag& flag : flags_of(program, subcommand)) {
    names += " --" + flag.name;
    if (flag.takes_choice()) {
      values += fmt::format("        --{}) choices='{}' ;;\n", flag.name, choices_of(flag));
    } else if (!flag.value.empty() && !flag.takes_file()) {
      values += fmt::format("        --{}) return ;;\n", flag.name);
    }
  }
  return fmt::format("    {})\n      flags='{}'\n      case $previous in\n{}      esac ;;\n",
                     subcommand.name, names.substr(1), values);
}

std::string zsh_specification(const Flag& flag) {
  std::string value;
  if (flag.takes_choice()) {
    value = ":value:(" + choices_of(flag) + ")";
  } else if (!flag.value.empty()) {
    value = ":" + flag.value + (flag.takes_file() ? ":_files" : ": ");
  }
  return fmt::format(" \\\n      '--{}[{}]{}'", flag.name, plain(flag.help), value);
}

}  // namespace

std::string bash_completion(const Program& program) {
  std::string names;
  std::string cases;
  for (const Subcommand& subcommand : program.subcommands) {
    names += subcommand.name + " ";
    cases += bash_case(program, subcommand);
  }
  return fmt::format(R"(_contourmatch() {{
  local current=$2 previous=$3 subcommands='{}' subcommand='' flags='--help --version' choices='' word
  for word in "${{COMP_WORDS[@]:1:COMP_CWORD-1}}"; do
    [[ -z $subcommand && " $subcommands" == *" $word "* ]] && subcommand=$word
  done
  COMPREPLY=()
  case $subcommand in
{}    *) [[ $current == -* ]] || choices=$subcommands ;;
  esac
  [[ -z $choices && $current == -* ]] && choices=$flags
  if [[ -n $choices ]]; then
    mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$current")
  else
    compopt -o default 2>/dev/null
  fi
  return 0
}}
complete -F _contourmatch contourmatch
)",
                     names, cases);
}

std::string zsh_completion(const Program& program) {
  std::string names;
  std::string cases;
  for (const Subcommand& subcommand : program.subcommands) {
    names += fmt::format("\n    '{}:{}'", subcommand.name, plain(subcommand.summary));
    cases += fmt::format("  {})\n    _arguments '*:file:_files'", subcommand.name);
    for (const Flag& flag : flags_of(program, subcommand)) {
      cases += zsh_specification(flag);
    }
    cases += " ;;\n";
  }
  return fmt::format(R"(#compdef contourmatch
if (( CURRENT == 2 )); then
  local -a subcommands=({})
  _describe subcommand subcommands
  return
fi
shift words
(( CURRENT-- ))
case $words[1] in
{}esac
)",
                     names, cases);
}

std::string fish_completion(const Program& program) {
  std::string script;
  for (const Subcommand& subcommand : program.subcommands) {
    script += fmt::format("complete -c contourmatch -n __fish_use_subcommand -f -a {} -d '{}'\n",
                          subcommand.name, plain(subcommand.summary));
    for (const Flag& flag : flags_of(program, subcommand)) {
      std::string value;
      if (flag.takes_choice()) {
        value = " -x -a '" + choices_of(flag) + "'";
      } else if (!flag.value.empty()) {
        value = flag.takes_file() ? " -r" : " -x";
      }
      script += fmt::format(
          "complete -c contourmatch -n '__fish_seen_subcommand_from {}' -l {}{} -d '{}'\n",
          subcommand.name, flag.name, value, plain(flag.help));
    }
  }
  return script;
}

}  // namespace contourmatch::tools
