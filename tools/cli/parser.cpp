// The one file that includes CLI11, which is slow to compile.
#include "cli/parser.hpp"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

#include "cli/manual.hpp"
#include "contourmatch/error.hpp"

namespace contourmatch::tools {
namespace {

void add_flag(CLI::App& app, const Flag& flag) {
  const std::string long_name = "--" + flag.name;
  const std::string names =
      flag.letter ? std::string{'-', flag.letter, ','} + long_name : long_name;
  if (flag.value.empty()) {
    app.add_flag_callback(names, [set = flag.set] { set(""); })->disable_flag_override();
    return;
  }
  CLI::Option* option = app.add_option(names, [set = flag.set](const CLI::results_t& values) {
    std::ranges::for_each(values, set);
    return true;
  });
  option->type_name(flag.value);
  if (flag.takes_many()) {
    option->expected(1, -1)->allow_extra_args();
  } else if (flag.is_repeatable) {
    option->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
  }
}

void add_operand(CLI::App& app, const Operand& operand) {
  const std::size_t dots = operand.name.find("...");
  CLI::Option* option =
      app.add_option(operand.name.substr(0, dots), [&operand](const CLI::results_t& values) {
        *operand.values = values;
        return true;
      });
  option->required(operand.is_required);
  if (dots != std::string::npos) {
    option->expected(1, -1)->allow_extra_args();
  }
}

void add_common(CLI::App& app, const Program& program) {
  app.set_version_flag("--version", program.version);
  for (const Flag& flag : program.common.flags) {
    if (flag.set) {
      add_flag(app, flag);
    }
  }
}

/// Only the subcommand that is named gets its flags: CLI11 compares each new flag with all before.
void add_subcommand(CLI::App& app, const Program& program, const Subcommand& subcommand,
                    const Subcommand*& named) {
  CLI::App* branch = app.add_subcommand(subcommand.name);
  branch->preparse_callback([branch, &program, &subcommand, &named](std::size_t) {
    named = &subcommand;
    add_common(*branch, program);
    for (const Operand& operand : subcommand.operands) {
      add_operand(*branch, operand);
    }
    for (const FlagGroup& group : subcommand.groups) {
      for (const Flag& flag : group.flags) {
        add_flag(*branch, flag);
      }
    }
  });
}

/// Only the first word that is left over is named: the rest are often just its values.
std::string about_extra(std::vector<std::string> words, const Subcommand* subcommand) {
  std::erase(words, "--");
  const std::string word = words.empty() ? "--" : words.front();
  if (!subcommand) {
    return "a subcommand must come first, and '" + word + "' is none";
  }
  return word.size() > 1 && word.starts_with('-')
             ? subcommand->name + " has no flag " + word
             : "'" + word + "' is one argument too many for " + subcommand->name;
}

[[noreturn]] void refuse(const std::string& cause, const Subcommand* subcommand) {
  const std::string name = subcommand ? subcommand->name + " " : "";
  throw OptionError(cause + "; see 'contourmatch " + name + "--help'");
}

}  // namespace

Request parse(const Program& program, int argc, const char* const* argv) {
  Request request;
  CLI::App app;
  app.require_subcommand(0, 1);
  add_common(app, program);
  add_flag(app, {"generate", "FORMAT", "",
                 [&](const std::string& format) { request.text = generate(program, format); }});
  for (const Subcommand& subcommand : program.subcommands) {
    add_subcommand(app, program, subcommand, request.subcommand);
  }
  try {
    app.parse(argc, argv);
  } catch (const CLI::CallForHelp&) {
    return {.text = request.subcommand ? help(program, *request.subcommand) : help(program)};
  } catch (const CLI::CallForVersion&) {
    return {.text = "contourmatch " + program.version + "\n"};
  } catch (const CLI::ExtrasError&) {
    refuse(about_extra(app.remaining(true), request.subcommand), request.subcommand);
  } catch (const CLI::ParseError& error) {
    const std::string cause = error.what();
    const std::size_t repeat = cause.find(": At Most 1 required");
    refuse(
        repeat == std::string::npos ? cause : cause.substr(0, repeat) + " is given more than once",
        request.subcommand);
  }
  if (!request.subcommand && request.text.empty()) {
    refuse("name a subcommand, as in 'contourmatch match a.png b.png'", nullptr);
  }
  if (request.subcommand && !request.text.empty()) {
    refuse("--generate takes no subcommand", nullptr);
  }
  return request;
}

}  // namespace contourmatch::tools
