// The one file that includes spdlog, which is slow to compile.
#include "report/console.hpp"

#include <spdlog/logger.h>
#include <spdlog/sinks/stdout_color_sinks.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <chrono>
#include <cstdio>
#include <cstring>
#include <mutex>

#include "contourmatch/input.hpp"

namespace contourmatch::tools {
namespace {

constexpr double seconds_before_progress = 0.3;   // Shorter work would only flicker.
constexpr double seconds_between_progress = 0.1;  // As fast as figures can be read.
constexpr int bar_width = 20;

struct Console {
  std::mutex mutex;
  spdlog::logger logger{"contourmatch", std::make_shared<spdlog::sinks::stderr_color_sink_st>()};
  std::vector<std::string> flags;
  bool wants_progress = false;
  bool progress_is_showing = false;

  Console() { logger.set_pattern("%n: %^%l%$: %v"); }

  void wipe_progress() {
    if (std::exchange(progress_is_showing, false)) {
      std::fputs("\r\x1b[K", stderr);
    }
  }
};

Console& console() {
  static Console instance;
  return instance;
}

double seconds_now() {
  return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

void log(spdlog::level::level_enum level, std::string_view message) {
  const std::lock_guard lock(console().mutex);
  if (console().logger.should_log(level)) {
    console().wipe_progress();
    const std::string text = jobs::printable(message);
    console().logger.log(level, spdlog::string_view_t(text));
  }
}

std::string with_flags(std::string message) {
  for (const std::string& flag : console().flags) {
    std::string field = "`" + flag + "`";
    std::ranges::replace(field, '-', '_');
    for (std::size_t at = message.find(field); at != std::string::npos; at = message.find(field)) {
      message.replace(at, field.size(), "--" + flag);
    }
  }
  return message;
}

std::size_t terminal_width() {
  winsize size{};
  return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

}  // namespace

void print(std::string_view text) {
  const std::lock_guard lock(console().mutex);
  console().wipe_progress();
  std::fwrite(text.data(), 1, text.size(), stdout);
  if (std::fflush(stdout) != 0 || std::ferror(stdout) != 0) {
    throw FileError(std::string("cannot write to standard output: ") + std::strerror(errno));
  }
}

void configure_log(Verbosity verbosity, std::vector<std::string> flags) {
  console().logger.set_level(verbosity == Verbosity::quiet    ? spdlog::level::err
                             : verbosity == Verbosity::normal ? spdlog::level::warn
                                                              : spdlog::level::info);
  console().flags = std::move(flags);
  console().wants_progress = verbosity != Verbosity::quiet && isatty(STDERR_FILENO) != 0;
}

void log_error(std::string_view message) {
  log(spdlog::level::err, with_flags(std::string(message)));
}

void log_warning(const Warning& warning) {
  log(spdlog::level::warn, warning.text(Spelling::flags));
}

void log_detail(std::string_view message) {
  log(spdlog::level::info, message);
}

ProgressLine::ProgressLine() : next_second_(seconds_now() + seconds_before_progress) {}

ProgressLine::~ProgressLine() {
  const std::lock_guard lock(console().mutex);
  console().wipe_progress();
}

void ProgressLine::show(double done, std::string_view text) {
  const std::lock_guard lock(console().mutex);
  if (!console().wants_progress || seconds_now() < next_second_) {
    return;
  }
  next_second_ = seconds_now() + seconds_between_progress;
  const double share = std::clamp(done, 0.0, 1.0);
  const std::string bar(static_cast<std::size_t>(share * bar_width), '#');
  const std::string line = fmt::format("[{:<{}}] {:3.0f}% {}", bar, bar_width, 100 * share, text);
  // A line that wraps could not be rewritten.
  std::fprintf(stderr, "\r%s\x1b[K", line.substr(0, terminal_width() - 1).c_str());
  console().progress_is_showing = true;
}

}  // namespace contourmatch::tools
