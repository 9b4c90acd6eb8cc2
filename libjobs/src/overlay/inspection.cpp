// The overlay of `inspect`.
#include <fmt/format.h>

#include "contourmatch/names.hpp"
#include "outline/outline_index.hpp"
#include "overlay/overlays.hpp"
#include "overlay/page.hpp"
#include "present/inspection_text.hpp"

namespace contourmatch::detail {
namespace {

constexpr double judged_width = 3;
constexpr std::size_t most_defects_tagged = 99;
constexpr std::size_t most_defects_listed = 10;

Colour colour_of(const Defect& defect) {
  return signed_colour(defect.depth > 0 ? 0.9 : 0.15);
}

/// Colours the part's outline by its profile. Each limit of the tolerance is at an end of the
/// scale.
class ProfileColours {
 public:
  ProfileColours(std::span<const ProfilePoint> profile, Range tolerance, double reach)
      : tolerance_(tolerance), reach_(reach) {
    Path points;
    for (const ProfilePoint& one : profile) {
      if (points.empty() || one.point != points.back()) {
        points.push_back(one.point);
        deviations_.push_back(one.deviation);
      }
    }
    if (points.size() > 1) {
      index_.emplace(Shape::from_chain(std::move(points)));
    }
  }

  Colour operator()(Point point) const {
    if (!index_) {
      return colours::unmatched;
    }
    const Nearest nearest = index_->nearest(point);
    const SegmentId id = nearest.segment + (nearest.share > 0.5 ? 1 : 0);
    const Point sample = nearest.share > 0.5 ? index_->end_of(nearest.segment)
                                             : index_->segments()[nearest.segment].start;
    if (norm(sample - point) > reach_) {
      return colours::unmatched;
    }
    const double limit = deviations_[id] > 0 ? tolerance_.high : -tolerance_.low;
    return signed_colour(0.5 + 0.5 * deviations_[id] / std::max(limit, 1e-300));
  }

 private:
  std::optional<OutlineIndex> index_;
  std::vector<double> deviations_;
  Range tolerance_;
  double reach_;
};

/// A box round each defect, with its number on the corner, and a tag on each circle that fails.
void mark_findings(Page& page, const Inspection& inspection) {
  const Panel& panel = page.main();
  const std::size_t count = std::min(inspection.defects.size(), most_defects_tagged);
  for (std::size_t number = count; number-- > 0;) {
    const Defect& defect = inspection.defects[number];
    Path corners = rectangle({defect.box[0], defect.box[1]});
    std::ranges::transform(corners, corners.begin(), [&](Point p) { return panel.to_drawing(p); });
    const Box tight = Box::around(corners);
    const Box box = Box::about(tight.centre(), tight.size() + Point{16, 16});
    if (panel.frame().contains(box.centre())) {
      add_edged(page.drawing(), {rectangle(box), colour_of(defect), 1.5});
      add_tag(page.drawing(), box.low - Point{4, 4}, std::to_string(number + 1), colour_of(defect));
    }
  }
  for (std::size_t number = 0; const Circle& circle : inspection.circles) {
    const Point centre = panel.to_drawing(circle.centre);
    if (++number; circle.is_measured && !circle.passes() && panel.frame().contains(centre)) {
      add_tag(page.drawing(), centre, fmt::format("C{}", number), colours::first);
    }
  }
}

void list_findings(Page& page, const Inspection& inspection, const Units& units) {
  std::vector<std::pair<std::string, Colour>> lines;
  for (const Defect& defect : inspection.defects) {
    lines.emplace_back(fmt::format("{}: {}, {}", lines.size() + 1, name_of(defect.kind),
                                   signed_length(defect.depth, units)),
                       colour_of(defect));
  }
  for (std::size_t number = 0; const Circle& circle : inspection.circles) {
    if (++number; circle.is_measured && !circle.passes()) {
      lines.emplace_back(circle.diameter_passes()
                             ? fmt::format("C{}: {} off", number, units.length(circle.offset))
                             : fmt::format("C{}: {} across", number, units.length(circle.diameter)),
                         colours::first);
    }
  }
  for (const auto& [text, colour] :
       std::span(lines).first(std::min(lines.size(), most_defects_listed))) {
    page.add_caption(text, colour);
  }
  if (lines.size() > most_defects_listed) {
    page.add_caption(fmt::format("and {} more", lines.size() - most_defects_listed));
  }
}

Drawing draw_not_found(const std::string& title, const Operand& reference, const Operand& part) {
  const Shape& shape = part.outlined().extraction.shape;
  Page page(
      title, verdict_word(PartVerdict::not_found),
      part.has_pixels() || shape.empty() ? whole_picture(part) : with_margin(Box::around(shape)), 1,
      &part);
  if (part.has_pixels()) {
    page.main().add_backdrop(part);
  }
  page.main().add_outline(shape, colours::unmatched);
  page.add_inset("the reference", with_margin(Box::around(reference.shape())))
      .add_outline(reference.shape(), colours::ink, 1.5);
  page.add_key(colours::unmatched, outline_width, "what the part shows");
  return page.finish();
}

}  // namespace

Drawing draw(const InspectOutcome& outcome) {
  const Operand& reference = operand_of(outcome.reference);
  const Operand& part = operand_of(outcome.part);
  const Inspection& inspection = outcome.inspection;
  const std::string title =
      part.name_or("the part") + " against " + reference.name_or("the reference");
  if (inspection.verdict == PartVerdict::not_found) {
    return draw_not_found(title, reference, part);
  }
  const Range tolerance = outcome.tolerance;
  const double band = tolerance.high - tolerance.low;
  const Units units = part.units();
  const Shape placed = inspection.pose * reference.shape();
  const Box view = view_of(part, Box::around(placed).joined(Box::around(part.shape())));
  const ProfileColours colouring(
      inspection.profile, tolerance,
      std::max({band, 2 * part.pixel_length(), 2 * reference.pixel_length()}));
  const auto add_outlines = [&](const Panel& panel) {
    panel.add_backdrop(part);
    panel.add_outline(inspection.pose * outcome.ignore, colours::unmatched, 1);
    panel.add_outline(placed, colours::good, 1.5);
    panel.add_outline(part.shape(), colours::page, judged_width + 1);
    panel.add_outline(part.shape(), std::cref(colouring), judged_width);
  };

  Page page(title, verdict_word(inspection.verdict) + ", " + findings_text(inspection), view, 2,
            &part);
  add_outlines(page.main());
  mark_findings(page, inspection);
  if (!inspection.defects.empty()) {
    const Defect& worst = inspection.defects.front();
    const double side = std::max(
        {1.6 * Box{worst.box[0], worst.box[1]}.longer_side(), 4 * band, 24 * part.pixel_length()});
    add_outlines(
        page.add_inset("defect 1, the deepest", Box::about(worst.position, {side, side}), &part));
  }
  page.add_caption("missing or extra material");
  page.add_colour_bar(signed_length(tolerance.low, units), signed_length(tolerance.high, units),
                      signed_colour);
  page.add_key(colours::good, 1.5, "the reference");
  page.add_key(colours::unmatched, judged_width, "not judged");
  list_findings(page, inspection, units);
  return page.finish();
}

}  // namespace contourmatch::detail
