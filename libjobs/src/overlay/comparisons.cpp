// The overlays that compare two shapes: those of `match` and `distance`.
#include <fmt/format.h>

#include <limits>

#include "contourmatch/names.hpp"
#include "convex/stable_hull.hpp"
#include "overlay/overlays.hpp"
#include "overlay/page.hpp"
#include "present/match_text.hpp"

namespace contourmatch::detail {
namespace {

constexpr double moved_width = 3.5;
constexpr double fixed_width = 1.5;
constexpr double marker_radius = 14;
constexpr Point tag_offset{68, 26};        // About half a tag, and clear of the marker.
constexpr double close_up_per_gap = 5;     // The gap fills a fifth of the close-up.
constexpr double close_up_pixels = 16;     // Enough to see how the edge runs through them.
constexpr double close_up_share = 0.05;    // Of the whole view, where there are no pixels.
constexpr double least_full_scale = 1e-3;  // Of the view: less than this, the eye cannot see.

using Witness = std::array<Point, 2>;

Box close_up_of(const Witness& witness, const Operand& input, const Box& view) {
  const double least = input.has_pixels() ? close_up_pixels * input.pixel_length()
                                          : close_up_share * view.longer_side();
  const double gap = norm(witness[0] - witness[1]);
  const double side =
      std::max(least, std::min(close_up_per_gap * gap, gap + view.longer_side() / 4));
  return Box::about(witness[0] + (witness[1] - witness[0]) / 2, {side, side});
}

void add_witness(Drawing& drawing, const Panel& panel, const Witness& witness) {
  const Path ends{panel.to_drawing(witness[0]), panel.to_drawing(witness[1])};
  add_edged(drawing, {ends, colours::ink, 1.5});
  for (const Point end : ends) {
    add_edged(drawing, {{end}, colours::ink, 5});
  }
}

/// A short gap is ringed, and a long one drawn. The tag stands outward, where there is room.
void mark_witness(Page& page, const Witness& witness, const std::string& label) {
  const Panel& panel = page.main();
  const Point start = panel.to_drawing(witness[0]);
  const Point end = panel.to_drawing(witness[1]);
  const Point middle = (start + end) / 2;
  if (norm(end - start) < marker_radius) {
    add_edged(page.drawing(), {circle(middle, marker_radius), colours::ink, 1.5});
  } else {
    add_witness(page.drawing(), panel, witness);
  }
  const Box room = Box::about(panel.frame().centre(), panel.frame().size() - 2 * tag_offset);
  const Point outward = middle - room.centre();
  Point offset{std::copysign(tag_offset.x, outward.x), std::copysign(tag_offset.y, outward.y)};
  offset.x *= room.contains({middle.x + offset.x, room.centre().y}) ? 1 : -1;
  offset.y *= room.contains({room.centre().x, middle.y + offset.y}) ? 1 : -1;
  add_tag(page.drawing(), middle + offset, label, colours::ink);
}

/// Colours each of two outlines by its distance from the other.
class Deviations {
 public:
  Deviations(Shape moved, Shape fixed, const Match& match, const MatchOptions& options,
             double full_scale)
      : moved_(std::move(moved)),
        fixed_(std::move(fixed)),
        filled_(options.hull),
        full_scale_(full_scale),
        unseen_beyond_(options.partial ? std::max(match.hausdorff, full_scale)
                                       : std::numeric_limits<double>::max()) {}

  void add_to(const Panel& panel) const {
    panel.add_outline(fixed_.shape(), colours::page, fixed_width + 2);
    panel.add_outline(moved_.shape(), colours::page, moved_width + 2);
    panel.add_outline(fixed_.shape(), colouring(moved_), fixed_width);
    panel.add_outline(moved_.shape(), colouring(fixed_), moved_width);
  }

 private:
  std::function<Colour(Point)> colouring(const Target& other) const {
    return [this, &other](Point point) {
      const double gap = filled_ && other.contains(point) ? 0 : norm(other.nearest(point) - point);
      return gap > unseen_beyond_ ? colours::unmatched : deviation_colour(gap / full_scale_);
    };
  }

  Target moved_;
  Target fixed_;
  bool filled_;
  double full_scale_;
  double unseen_beyond_;
};

std::string match_summary(const Match& match, const MatchOptions& options, const Units& units) {
  std::string text = fmt::format("{}turn {}", match.pose.mirrored() ? "mirrored, " : "",
                                 match.angle_free ? "free" : degrees(match.pose.angle_deg()));
  if (options.motion == Motion::similarity || match.homography) {
    text += fmt::format(", scale {:.4g}", match.pose.scale());
  }
  text += fmt::format(", {} at {}, rms {}", options.pick ? "pick" : "centre",
                      units.place(match.position), units.length(match.rms));
  text += options.partial ? ", " + percent(match.coverage) + " seen" : "";
  return match.certified ? text + ", certified" : text;
}

void add_match_legend(Page& page, const Match& match, const MatchOptions& options,
                      const std::string& full_scale) {
  page.add_caption("distance to the other outline");
  page.add_colour_bar("0", options.tolerance ? "tolerance " + full_scale : full_scale);
  page.add_key(deviation_colour(0), moved_width, "moved outline");
  page.add_key(deviation_colour(0), fixed_width, "fixed outline");
  if (options.partial) {
    page.add_key(colours::unmatched, moved_width, "not matched");
  }
  if (match.verdict) {
    const bool passes = match.verdict == Verdict::pass;
    page.add_caption(passes                                ? "PASS"
                     : match.verdict == Verdict::undecided ? "UNDECIDED"
                                                           : "FAIL",
                     passes ? colours::good : colours::bad);
  }
}

}  // namespace

Drawing draw(const MatchOutcome& outcome) {
  const Operand& moving = operand_of(outcome.moving);
  const Operand& fixed = operand_of(outcome.fixed);
  const Match& match = outcome.match;
  const MatchOptions& options = outcome.options;
  const Units units = fixed.units();
  const Shape moved = match.placed(options.hull ? hull_of(moving.shape()) : moving.shape());
  const Box view = view_of(fixed, Box::around(moved).joined(Box::around(fixed.shape())));
  // Noise and rounding should not be painted red merely because nothing is worse.
  const double full_scale = options.tolerance.value_or(0) > 0
                                ? options.tolerance.value_or(0)
                                : std::max({match.hausdorff, fixed.pixel_length(),
                                            least_full_scale * view.longer_side()});
  const Deviations deviations(moved, options.hull ? hull_of(fixed.shape()) : fixed.shape(), match,
                              options, full_scale);

  Page page(moving.name_or("moving") + " on " + fixed.name_or("fixed"),
            match_summary(match, options, units), view, 2, &fixed);
  page.main().add_backdrop(fixed);
  deviations.add_to(page.main());
  mark_witness(page, match.witness, "worst " + units.length(match.hausdorff));

  const Panel before =
      page.add_inset("before the move", view_of(moving, Box::around(moving.shape())), &moving);
  before.add_backdrop(moving);
  before.add_outline(moving.shape(), deviation_colour(0), fixed_width);

  const Panel close =
      page.add_inset("the worst point", close_up_of(match.witness, fixed, view), &fixed);
  close.add_backdrop(fixed);
  deviations.add_to(close);
  add_witness(page.drawing(), close, match.witness);

  add_match_legend(page, match, options, units.length(full_scale));
  return page.finish();
}

Drawing draw(const DistanceOutcome& outcome) {
  if (!outcome.distance) {
    throw OptionError("one mask lacks this label, so there is no distance to draw");
  }
  const Operand& a = operand_of(outcome.a);
  const Operand& b = operand_of(outcome.b);
  const Distance& distance = *outcome.distance;
  const DistanceOptions& options = outcome.options;
  const Operand& backdrop = b.has_pixels() || !a.has_pixels() ? b : a;
  const Shape shape_a = options.hull ? hull_of(a.shape()) : a.shape();
  const Shape shape_b = options.hull ? hull_of(b.shape()) : b.shape();
  const Box view = view_of(backdrop, Box::around(shape_a).joined(Box::around(shape_b)));
  const auto add_shapes = [&](const Panel& panel) {
    if (backdrop.has_pixels()) {
      panel.add_backdrop(backdrop);
    }
    if (options.filled || options.hull) {
      panel.add_body(shape_b, colours::second);
      panel.add_body(shape_a, colours::first);
    }
    panel.add_outline(shape_b, colours::second, moved_width);
    panel.add_outline(shape_a, colours::first, fixed_width);
  };
  const auto figure = [&](double value) { return metric_value(options.metric, value, b.units()); };

  Page page(a.name_or("A") + " and " + b.name_or("B"),
            fmt::format("{} {}; A to B {}, B to A {}", name_of(options.metric),
                        figure(distance.value), figure(distance.a_to_b), figure(distance.b_to_a)),
            view, 1, &backdrop);
  add_shapes(page.main());
  if (distance.witness) {
    mark_witness(page, *distance.witness, figure(distance.value));
    const Panel close = page.add_inset("where it is reached",
                                       close_up_of(*distance.witness, backdrop, view), &backdrop);
    add_shapes(close);
    add_witness(page.drawing(), close, *distance.witness);
  }
  page.add_key(colours::first, fixed_width, "A: " + a.file_name());
  page.add_key(colours::second, moved_width, "B: " + b.file_name());
  return page.finish();
}

}  // namespace contourmatch::detail
