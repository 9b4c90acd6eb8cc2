#include "peers/contest.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <limits>

#include "contourmatch/distance.hpp"
#include "shape/box.hpp"

namespace contourmatch::tools::peers {
namespace {

constexpr int round_count = 5;
/// A slow rival sits out the remaining rounds once it has used this much.
constexpr double allowance_ms = 1000;

double milliseconds_of(const Work& work, std::size_t number) {
  const auto start = std::chrono::steady_clock::now();
  work(number);
  return std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start)
      .count();
}

}  // namespace

std::vector<double> median_times(const std::vector<Work>& rivals, std::size_t case_count) {
  std::vector<std::vector<double>> turns(rivals.size());
  std::vector used(rivals.size(), 0.0);
  for (int round = 0; round < round_count; ++round) {
    for (std::size_t rival = 0; rival < rivals.size(); ++rival) {
      if (used[rival] > allowance_ms) {
        continue;
      }
      std::vector<double> times(case_count);
      for (std::size_t number = 0; number < case_count; ++number) {
        times[number] = milliseconds_of(rivals[rival], number);
        used[rival] += times[number];
      }
      turns[rival].push_back(median(times));
    }
  }
  std::vector<double> medians(rivals.size());
  std::ranges::transform(turns, medians.begin(), median);
  return medians;
}

double median(std::vector<double> values) {
  std::ranges::sort(values);
  return values.empty() ? std::numeric_limits<double>::quiet_NaN()
                        : (values[(values.size() - 1) / 2] + values[values.size() / 2]) / 2;
}

bool is_right(const Shape& part, const Pose& found, const Pose& truth) {
  return within(found * part, truth * part, right_within, {.threads = 1});
}

Cells pose_headings(const char* ratio) {
  return {"method", "ms", ratio, "right", "error, degrees", "error, px"};
}

Cells pose_row(const char* name, double time, double ratio, const std::vector<PicturePair>& pairs,
               const std::vector<Pose>& found) {
  std::vector<double> angles;
  std::vector<double> positions;
  for (std::size_t i = 0; i < pairs.size(); ++i) {
    const PicturePair& pair = pairs[i];
    if (is_right(pair.part, found[i], pair.truth)) {
      const Point centre = detail::Box::around(pair.part).centre();
      angles.push_back(std::abs((found[i] * pair.truth.inverse()).angle_deg()));
      positions.push_back(norm(found[i] * centre - pair.truth * centre));
    }
  }
  return {name,
          figure(time),
          figure(ratio),
          percent(angles.size(), pairs.size()),
          fmt::format("{:.2g}", median(angles)),
          fmt::format("{:.2g}", median(positions))};
}

std::string figure(double value) {
  return value >= 99.95 ? fmt::format("{:.0f}", value) : fmt::format("{:#.3g}", value);
}

std::string percent(std::size_t part, std::size_t whole) {
  return fmt::format("{:.4g}%",
                     std::round(1e3 * static_cast<double>(part) / static_cast<double>(whole)) / 10);
}

void print_table(const std::string& title, const std::vector<Cells>& rows) {
  std::vector<std::size_t> widths(rows.front().size());
  for (const Cells& row : rows) {
    for (std::size_t column = 0; column < row.size(); ++column) {
      widths[column] = std::max(widths[column], row[column].size());
    }
  }
  fmt::print("\n{}\n\n", title);
  for (const Cells& row : rows) {
    fmt::print("| {:<{}} |", row.front(), widths.front());
    for (std::size_t column = 1; column < widths.size(); ++column) {
      fmt::print(" {:>{}} |", column < row.size() ? row[column] : "", widths[column]);
    }
    if (&row == &rows.front()) {
      fmt::print("\n|{:-<{}}|", "", widths.front() + 2);
      for (std::size_t column = 1; column < widths.size(); ++column) {
        fmt::print("{:->{}}|", ":", widths[column] + 2);
      }
    }
    fmt::print("\n");
  }
  std::fflush(stdout);
}

}  // namespace contourmatch::tools::peers
