// The overlays of `find` and `teach`.
#include <fmt/format.h>

#include "overlay/overlays.hpp"
#include "overlay/page.hpp"
#include "present/summary.hpp"
#include "text/text.hpp"

namespace contourmatch::detail {
namespace {

constexpr std::size_t most_keys = 12;  // As many as fit beside the scene.

/// x in red and y in green, as a robot's frames are drawn.
void add_axes(Drawing& drawing, Point origin, const Pose& pose, double length) {
  const double k = length / pose.scale();
  add_edged(drawing, {{origin, origin + k * Point{pose.xx, pose.yx}}, colours::bad, outline_width});
  add_edged(drawing,
            {{origin, origin + k * Point{pose.xy, pose.yy}}, colours::good, outline_width});
}

Colour colour_of(std::size_t index) {
  return colours::series[index % colours::series.size()];
}

const Shape& sought_of(const FindOutcome& outcome, std::size_t model) {
  const Model& taught = outcome.models[model].model();
  return outcome.is_by_edges ? taught.edges() : taught.shape();
}

/// Those of a kit have the colour and the name of their model.
void add_instances(Page& page, const FindOutcome& outcome) {
  const Panel& panel = page.main();
  const std::vector<Detection>& matches = outcome.found.matches;
  const bool is_kit = outcome.models.size() > 1;
  const auto colour = [&](std::size_t i) { return colour_of(is_kit ? matches[i].model : i); };
  for (std::size_t i = matches.size(); i-- > 0;) {  // The best lies on top.
    const Shape placed = matches[i].placed(sought_of(outcome, matches[i].model));
    panel.add_body(placed, colour(i));
    panel.add_outline(placed, colour(i));
  }
  std::vector<Tag> tags;
  for (std::size_t i = 0; i < matches.size(); ++i) {
    const Detection& match = matches[i];
    if (const Point origin = panel.to_drawing(match.position); panel.frame().contains(origin)) {
      const double size =
          panel.scale() * Box::around(sought_of(outcome, match.model)).longer_side();
      add_axes(page.drawing(), origin, match.pose, std::clamp(0.35 * size, 24.0, 60.0));
      tags.push_back({origin,
                      std::to_string(i + 1) +
                          (is_kit ? " " + elided(outcome.short_name(match.model), 120, 13) : ""),
                      colour(i)});
    }
  }
  add_tags(page.drawing(), tags);
}

void add_model(Page& page, const Shape& sought, std::optional<Point> pick) {
  const Panel taught = page.add_inset("the model", with_margin(Box::around(sought)));
  taught.add_body(sought, colours::ink);
  taught.add_outline(sought, colours::ink, 1.5);
  if (pick && taught.frame().contains(taught.to_drawing(*pick))) {
    add_axes(page.drawing(), taught.to_drawing(*pick), {}, 40);
  }
}

void add_keys(Page& page, const std::vector<std::pair<Colour, std::string>>& keys,
              std::size_t most) {
  for (const auto& [colour, meaning] : std::span(keys).first(std::min(keys.size(), most))) {
    page.add_key(colour, outline_width, meaning);
  }
  if (keys.size() > most) {
    page.add_caption(fmt::format("and {} more", keys.size() - most));
  }
}

}  // namespace

Drawing draw(const FindOutcome& outcome) {
  const Operand& scene = operand_of(outcome.scene);
  const std::vector<Detection>& matches = outcome.found.matches;
  const bool is_kit = outcome.models.size() > 1;
  const std::string sought = is_kit ? counted(outcome.models.size(), "model")
                                    : operand_of(outcome.models[0]).name_or("the model");
  Page page(sought + " in " + scene.name_or("the scene"),
            matches.empty() ? "nothing found" : counted(matches.size(), "instance"),
            scene.has_pixels() ? whole_picture(scene) : with_margin(Box::around(scene.shape())), 1,
            &scene);
  page.main().add_backdrop(scene);
  if (!scene.has_pixels()) {
    page.main().add_outline(scene.shape(), colours::faint, 1);
  }
  add_instances(page, outcome);

  std::vector<std::pair<Colour, std::string>> keys;
  if (is_kit) {
    for (std::size_t model = 0; model < outcome.models.size(); ++model) {
      if (const std::ptrdiff_t count = outcome.count_of(model); count > 0) {
        keys.emplace_back(
            colour_of(model),
            fmt::format("{} of {}", count, elided(outcome.short_name(model), 160, 13)));
      }
    }
  } else {
    add_model(page, sought_of(outcome, 0),
              matches.empty() ? std::nullopt : std::optional(pick_of(matches[0])));
    for (const Detection& match : matches) {
      keys.emplace_back(colour_of(keys.size()),
                        fmt::format("{}: {}°, {} seen", keys.size() + 1,
                                    decimal(match.pose.angle_deg(), 1), percent(match.coverage)));
    }
  }
  add_keys(page, keys, is_kit ? 2 * most_keys : most_keys);
  return page.finish();
}

Drawing draw(const TeachOutcome& outcome) {
  const Operand& saved = operand_of(outcome.model);
  const Model& model = saved.taught_model();
  Page page(saved.name_or("the model"),
            outcome.is_separated ? census_text(model.shape()) : "the whole crop",
            with_margin(Box::around(model.shape()).joined(Box::around(model.edges()))), 1, &saved);
  page.main().add_backdrop(saved);
  page.main().add_outline(model.edges(), colours::first, 1);
  add_model(page, model.edges(), model.centre());
  page.add_key(colours::first, 1, "taught edges");
  if (outcome.is_separated) {
    page.main().add_outline(model.shape(), colours::second);
    page.add_key(colours::second, outline_width, "outline");
  }
  return page.finish();
}

}  // namespace contourmatch::detail
