#include "present/match_text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "contourmatch/names.hpp"
#include "present/outcomes.hpp"

namespace contourmatch::detail {
namespace {

constexpr std::size_t most_ties_listed = 7;  // They still fit a line; --json has them all.

std::string turn_text(const Match& match, bool has_y_up) {
  const double angle = match.pose.angle_deg();
  std::string text = match.pose.mirrored() ? "mirrored in x, then " : "";
  text += degrees(angle);
  if (match.angle_free) {
    return text + ", but every turn about the centre fits as well";
  }
  if (degrees(angle) != degrees(0)) {
    text += (angle > 0) != has_y_up ? " (clockwise on a screen)" : " (anticlockwise on a screen)";
  }
  return text;
}

std::string fit_text(const Match& match, const MatchOptions& options, const Units& units) {
  std::string text =
      fmt::format("{} rms; {} at worst", units.length(match.rms), units.length(match.hausdorff));
  if (match.hausdorff > 0) {
    text += ", at " + units.place(match.witness[1]);
  }
  return options.hull ? text + "; between the hulls" : text;
}

std::string ties_text(const Match& match) {
  std::string text =
      counted(match.ties.size(), "other pose fits", "other poses fit") + " as well: ";
  for (std::size_t i = 0; i < std::min(match.ties.size(), most_ties_listed); ++i) {
    text += fmt::format("{}{}°{}", i > 0 ? ", " : "", decimal(match.ties[i].angle_deg(), 1),
                        match.ties[i].mirrored() ? " mirrored" : "");
  }
  return match.ties.size() > most_ties_listed ? text + ", ..." : text;
}

std::string proof_text(const Match& match, double lower_bound, const Units& units) {
  const std::string bound = fmt::format("no pose has {} under {}", name_of(match.metric),
                                        metric_value(match.metric, lower_bound, units));
  if (match.certified) {
    return lower_bound > 0 ? "certified: " + bound : "certified: the fit is as good as exact";
  }
  return "not certified; " + (lower_bound > 0 ? bound : "no bound above 0 is proven");
}

std::string stop_text(Stop stop) {
  switch (stop) {
    case Stop::decided:
      return "as soon as --tolerance was decided; a better pose may exist";
    case Stop::time_limit:
      return "at its time limit, with the best pose so far; --time-limit sets it";
    default:
      return "when it was interrupted, with the best pose so far";
  }
}

std::string verdict_text(const Match& match, const std::string& tolerance, const Units& units) {
  const std::string worst = units.length(match.hausdorff);
  switch (match.verdict.value_or(Verdict::undecided)) {
    case Verdict::pass:
      return fmt::format("PASS: {} is within {}", worst, tolerance);
    case Verdict::fail:
      return fmt::format("FAIL: {} is over {}", worst, tolerance);
    case Verdict::impossible:
      return fmt::format("FAIL: it is proven that no pose fits within {}", tolerance);
    default:
      return fmt::format("UNDECIDED: no pose within {} was found, but one may exist", tolerance);
  }
}

}  // namespace

std::string metric_value(Metric metric, double value, const Units& units) {
  return metric == Metric::cmmr ? units.area(value) : units.length(value);
}

std::string match_text(const Match& match, const MatchOptions& options, const Units& moving,
                       const Units& fixed, bool has_y_up) {
  std::string text = row("turn", turn_text(match, has_y_up));
  if (options.motion == Motion::similarity || match.homography) {
    text += row("scale", fmt::format("{:.6g}", match.pose.scale()));
  }
  const Point origin = pick_of(match);
  text += row(options.pick ? "pick" : "centre",
              moving.place(origin) + " -> " + fixed.place(match.position));
  text += row("fit", fit_text(match, options, fixed));
  if (match.metric == Metric::cmmr) {
    text += row("cmmr", fixed.area(match.value));
  }
  if (options.partial) {
    text += row("seen", percent(match.coverage) + " of the moving outline; the fit is over that");
  }
  if (!match.ties.empty() && !match.angle_free) {
    text += row("ties", ties_text(match));
  }
  if (match.lower_bound) {
    text += row("proof", proof_text(match, *match.lower_bound, fixed));
  }
  if (match.stop != Stop::finished) {
    text += row("stopped", stop_text(match.stop));
  }
  if (options.tolerance) {
    text += row("verdict", verdict_text(match, fixed.length(*options.tolerance), fixed));
  }
  return text + (match.homography && options.motion == Motion::perspective
                     ? matrix_rows("homography", *match.homography)
                     : matrix_rows("matrix", match.pose, fixed));
}

}  // namespace contourmatch::detail
