#include "overlay/overlays.hpp"

#include <fmt/format.h>

#include "input/catalogue.hpp"
#include "overlay/page.hpp"
#include "present/summary.hpp"
#include "text/text.hpp"

namespace contourmatch::detail {
namespace {

constexpr std::size_t most_tiles = 30;  // Six rows: more would not fit a screen.
constexpr std::size_t tiles_per_row = 5;
constexpr double tile_side = 168;
constexpr double tile_caption_height = 44;

Panel add_tile(Drawing& drawing, std::size_t index, const Box& shapes, const std::string& caption,
               const Operand& input) {
  constexpr double size = 13;
  const std::size_t row = index / tiles_per_row;
  const Point corner{
      page_margin + static_cast<double>(index % tiles_per_row) * (tile_side + page_margin),
      heading_height +
          static_cast<double>(row) * (tile_side + tile_caption_height + page_margin / 2)};
  const Point under = corner + Point{0, tile_side};
  drawing.add(Text{under + Point{0, 19}, caption, colours::ink, size});
  drawing.add(
      Text{under + Point{0, 37}, elided(input.file_name(), tile_side, size), colours::faint, size});
  drawing.size.height = cvRound(under.y + tile_caption_height + page_margin / 2);
  return {drawing, Box::from_corner(corner, {tile_side, tile_side}), with_margin(shapes)};
}

}  // namespace

Drawing draw(const SearchOutcome& outcome) {
  const Operand& query = operand_of(outcome.query);
  const Gallery& gallery = Internals::of(outcome.catalogue).gallery(outcome.facing);
  const std::vector<Hit>& hits = outcome.hits;
  const std::size_t shown = std::min(hits.size(), most_tiles - 1);
  Drawing drawing{{cvRound(page_margin + tiles_per_row * (tile_side + page_margin)), 0},
                  colours::page};
  add_heading(
      drawing, query.name(),
      fmt::format("the best {} of {}, each with the query laid on it", shown, gallery.size()));
  const Panel first = add_tile(drawing, 0, Box::around(query.shape()), "query", query);
  first.add_body(query.shape(), colours::first);
  first.add_outline(query.shape(), colours::first, 1.5);
  for (std::size_t rank = 1; rank <= shown; ++rank) {
    const Hit& hit = hits[rank - 1];
    const Shape& member = gallery.shape(hit.index);
    const Shape moved = hit.pose * query.shape();
    const Box bounds = Box::around(member).joined(Box::around(moved));
    const Panel tile = add_tile(drawing, rank, bounds,
                                fmt::format("{}: {}", rank, query.units().length(hit.value)),
                                operand_of(outcome.catalogue.members()[hit.index]));
    tile.add_body(member, colours::second);
    tile.add_outline(member, colours::second, 1.5);
    tile.add_outline(moved, colours::first, 1);
  }
  return drawing;
}

Drawing draw(const CalibrateOutcome& outcome) {
  const CalibrationFit& fit = outcome.fit;
  const Path& corners = fit.views.front().corners;
  constexpr double magnification = 50;
  const Operand* const first = outcome.first ? &operand_of(*outcome.first) : nullptr;
  Page page(first ? first->name() : "the touched points",
            fmt::format("{:.3g} px rms; a pixel is {:.5g}", fit.rms, fit.pixel_size),
            first ? whole_picture(*first) : with_margin(Box::around(corners)));
  if (first) {
    page.main().add_backdrop(*first);
  }
  for (std::size_t number = fit.views.size(); number-- > 0;) {
    const BoardView& view = fit.views[number];
    Shape residuals = Shape::from_points(view.corners);
    for (std::size_t i = 0; i < view.corners.size(); ++i) {
      residuals.chains.push_back(
          {view.corners[i], view.corners[i] + magnification * (view.fitted[i] - view.corners[i])});
    }
    page.main().add_outline(residuals, number == 0 ? colours::first : colours::second, 1);
  }
  const Point origin = fit.calibration.to_plane(corners[0]);
  const double side = fit.pixel_size * Box::around(corners).longer_side() / 4;
  for (const auto& [axis, colour] :
       {std::pair(Point{side, 0}, colours::bad), std::pair(Point{0, side}, colours::good)}) {
    page.main().add_outline(
        Shape::from_chain({corners[0], fit.calibration.to_picture(origin + axis)}), colour, 3);
  }
  page.add_key(colours::first, 1, "points on the plane");
  if (fit.views.size() > 1) {
    page.add_key(colours::second, 1, "those of other views");
  }
  page.add_key(colours::bad, 3, "x");
  page.add_key(colours::good, 3, "y");
  page.add_caption(fmt::format("residuals are drawn {} times", magnification));
  return page.finish();
}

Drawing draw(const ExtractOutcome& outcome) {
  const Operand& input = operand_of(outcome.input);
  const Box bounds = Box::around(input.shape());
  Page page(input.name(), census_text(input.shape()),
            input.has_pixels() ? whole_picture(input) : with_margin(bounds), 1, &input);
  const Panel close = page.add_inset("what was kept", with_margin(bounds));
  close.add_body(input.shape(), colours::ink);
  close.add_outline(input.shape(), colours::ink, 1);

  page.main().add_backdrop(input);
  Shape parts = input.shape();
  Shape holes;
  for (Polygon& polygon : parts.polygons) {
    while (polygon.rings.size() > 1) {
      holes.polygons.push_back({{std::move(polygon.rings.back())}});
      polygon.rings.pop_back();
    }
  }
  page.main().add_outline(parts, colours::second);
  page.main().add_outline(holes, colours::first);
  page.add_key(colours::second, outline_width, "parts");
  page.add_key(colours::first, outline_width, "holes");
  return page.finish();
}

}  // namespace contourmatch::detail
