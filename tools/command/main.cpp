#include <tbb/global_control.h>

#include <csignal>
#include <new>
#include <optional>

#include "cli/flags.hpp"
#include "cli/parser.hpp"
#include "command/commands.hpp"
#include "report/console.hpp"

namespace contourmatch::tools {
namespace {

Flag with_letter(char letter, Flag flag) {
  flag.letter = letter;
  return flag;
}

Program describe_program(Common& common) {
  return {
      .version = CONTOURMATCH_VERSION,
      .summary = "find the motion that lays one contour on another",
      .subcommands = {match_command(common), distance_command(common), find_command(common),
                      teach_command(common), inspect_command(common), search_command(common),
                      extract_command(common), calibrate_command(common), bench_command(common)},
      .common = {"Every subcommand",
                 {flag("json", common.json, "Print one JSON object a line, at full precision"),
                  flag("threads", "N", common.threads,
                       "Use at most N threads. The default, 0, uses all cores"),
                  with_letter('v', flag("verbose", common.verbose,
                                        "Also log what was read, and how long it took")),
                  with_letter('q', flag("quiet", common.quiet,
                                        "Log only errors: no warnings and no progress")),
                  {.name = "help", .help = "Print the help", .letter = 'h'},
                  {.name = "version", .help = "Print the version"}}},
      .statuses = {"A result.", "A result that is over --tolerance, or finds nothing.",
                   "An error. In a batch, the other files still give their results."}};
}

void start_log(const Program& program, const Subcommand& subcommand, const Common& common) {
  if (common.verbose && common.quiet) {
    throw OptionError("--verbose and --quiet contradict each other; give one");
  }
  std::vector<std::string> names;
  for (const Flag& flag : flags_of(program, subcommand)) {
    names.push_back(flag.name);
  }
  configure_log(common.quiet     ? Verbosity::quiet
                : common.verbose ? Verbosity::verbose
                                 : Verbosity::normal,
                std::move(names));
}

Status run(int argc, const char* const* argv) {
  Common common;
  const Program program = describe_program(common);
  const Request request = parse(program, argc, argv);
  if (!request.subcommand) {
    print(request.text);
    return Status::result;
  }
  start_log(program, *request.subcommand, common);
  // OpenCV runs on oneTBB too, so this one limit holds for all.
  std::optional<tbb::global_control> limit;
  if (common.threads > 0) {
    limit.emplace(tbb::global_control::max_allowed_parallelism, common.threads);
  }
  return request.subcommand->run();
}

}  // namespace
}  // namespace contourmatch::tools

int main(int argc, char** argv) {
  using namespace contourmatch::tools;
  // A limit on file size then fails the write, which cleans up, instead of killing the process.
  std::signal(SIGXFSZ, SIG_IGN);
  try {
    return static_cast<int>(run(argc, argv));
  } catch (const std::bad_alloc&) {
    log_error("out of memory; try a smaller input, or --roi");
  } catch (const std::exception& error) {
    log_error(error.what());
  }
  return static_cast<int>(Status::error);
}
