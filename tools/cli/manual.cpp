#include "cli/manual.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "cli/completion.hpp"
#include "contourmatch/error.hpp"

namespace contourmatch::tools {
namespace {

constexpr std::size_t line_width = 80;   // What a terminal opens with.
constexpr std::size_t help_column = 26;  // Leaves room for most flags with their values.

/// `start`, and then `text` broken into lines that begin at `column`.
std::string hanging(const std::string& start, std::size_t column, std::string_view text) {
  std::string lines;
  std::string line = start;
  if (!line.empty() && line.size() + 2 > column) {
    lines = line + "\n";
    line.clear();
  }
  line.resize(column - 1, ' ');
  while (!text.empty()) {
    const std::string_view word = text.substr(0, text.find(' '));
    if (line.size() + 1 + word.size() > line_width) {
      lines += line + "\n";
      line.assign(column - 1, ' ');
    }
    line += ' ';
    line += word;
    text.remove_prefix(std::min(text.size(), word.size() + 1));
  }
  return lines + line + "\n";
}

std::string paragraph(std::string_view text) {
  return hanging("", 2, text);
}

std::string spelling(const Flag& flag) {
  return fmt::format("{}--{}{}{}", flag.letter ? fmt::format("-{}, ", flag.letter) : "", flag.name,
                     flag.value.empty() ? "" : " ", flag.value);
}

std::string help_group(const FlagGroup& group) {
  std::string text = "\n" + group.title + ":\n";
  for (const Flag& flag : group.flags) {
    if (!flag.help.empty()) {
      text += hanging("  " + spelling(flag), help_column, flag.help);
    }
  }
  return group.note.empty() ? text : text + paragraph(group.note);
}

std::string help_example(const Subcommand& subcommand, const Example& example) {
  return fmt::format("  # {}\n  contourmatch {} {}\n", example.purpose, subcommand.name,
                     example.arguments);
}

std::string help_statuses(const Program& program) {
  std::string text = "\nExit status:\n";
  for (std::size_t status = 0; status < program.statuses.size(); ++status) {
    text += hanging(fmt::format("  {}", status), 5, program.statuses[status]);
  }
  return text;
}

std::string roff(std::string_view text) {
  std::string escaped;
  for (const char c : text) {
    escaped += c == '-' ? "\\-" : c == '\'' ? "\\(aq" : std::string(1, c);
  }
  return escaped;
}

std::string man_item(std::string_view name, std::string_view text) {
  return fmt::format(".TP\n\\fB{}\\fR\n{}\n", roff(name), roff(text));
}

std::string man_group(const FlagGroup& group) {
  std::string text;
  for (const Flag& flag : group.flags) {
    text += flag.help.empty() ? "" : man_item(spelling(flag), flag.help);
  }
  return group.note.empty() ? text : text + ".PP\n" + roff(group.note) + "\n";
}

std::string man_subcommand(const Subcommand& subcommand) {
  std::string text = fmt::format(".SS {} {}\n{}.\n", subcommand.name, roff(subcommand.usage),
                                 roff(subcommand.summary));
  for (const Operand& operand : subcommand.operands) {
    text += man_item(operand.name, operand.help);
  }
  text += man_group(subcommand.groups.front());
  for (const Example& example : subcommand.examples) {
    text += fmt::format(".PP\n{}:\n.IP\n.EX\ncontourmatch {} {}\n.EE\n", roff(example.purpose),
                        subcommand.name, roff(example.arguments));
  }
  return text;
}

std::string man_page(const Program& program) {
  std::string page = fmt::format(
      ".TH CONTOURMATCH 1 \"\" \"contourmatch {}\"\n.SH NAME\ncontourmatch \\- {}\n.SH SYNOPSIS\n",
      program.version, roff(program.summary));
  for (const Subcommand& subcommand : program.subcommands) {
    page += fmt::format("\\fBcontourmatch {}\\fR {} [FLAGS]\n.br\n", subcommand.name,
                        roff(subcommand.usage));
  }
  page += ".SH SUBCOMMANDS\n";
  for (const Subcommand& subcommand : program.subcommands) {
    page += man_subcommand(subcommand);
  }
  // A subcommand's own flags come first. The groups after them are the same wherever they stand.
  page += ".SH SHARED FLAGS\n";
  std::vector<FlagGroup> shared = program.subcommands.front().groups;
  shared.erase(shared.begin());
  shared.push_back(program.common);
  for (const FlagGroup& group : shared) {
    page += ".SS " + group.title + "\n" + man_group(group);
  }
  page += ".SH EXIT STATUS\n";
  for (std::size_t status = 0; status < program.statuses.size(); ++status) {
    page += man_item(std::to_string(status), program.statuses[status]);
  }
  return page;
}

}  // namespace

std::string help(const Program& program) {
  std::string text =
      fmt::format("contourmatch: {}.\n\nUsage: contourmatch SUBCOMMAND [FLAGS]\n\nSubcommands:\n",
                  program.summary);
  std::string examples;
  for (const Subcommand& subcommand : program.subcommands) {
    text += hanging("  " + subcommand.name, 12, subcommand.summary);
    examples += help_example(subcommand, subcommand.examples.front());
  }
  return text + help_group(program.common) +
         hanging("  --generate man|bash|zsh|fish", help_column,
                 "Print the man page, or a shell's completion script") +
         "\nExamples:\n" + examples + help_statuses(program) +
         "\n'contourmatch SUBCOMMAND --help' lists a subcommand's flags.\n";
}

std::string help(const Program& program, const Subcommand& subcommand) {
  std::string text =
      fmt::format("{}.\n\nUsage: contourmatch {} {}{}[FLAGS]\n", subcommand.summary,
                  subcommand.name, subcommand.usage, subcommand.usage.empty() ? "" : " ");
  for (const Operand& operand : subcommand.operands) {
    text += hanging("  " + operand.name, help_column, operand.help);
  }
  for (const FlagGroup& group : subcommand.groups) {
    text += help_group(group);
  }
  text += help_group(program.common) + "\nExamples:\n";
  for (const Example& example : subcommand.examples) {
    text += help_example(subcommand, example);
  }
  return text + help_statuses(program);
}

std::string generate(const Program& program, std::string_view format) {
  if (format == "man") {
    return man_page(program);
  }
  if (format == "bash") {
    return bash_completion(program);
  }
  if (format == "zsh") {
    return zsh_completion(program);
  }
  if (format == "fish") {
    return fish_completion(program);
  }
  throw OptionError(fmt::format("--generate is '{}'; give one of man, bash, zsh, fish", format));
}

}  // namespace contourmatch::tools
