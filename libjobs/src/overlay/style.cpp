#include "overlay/style.hpp"

#include <algorithm>
#include <cmath>

namespace contourmatch::detail {
namespace {

constexpr double letter_width_per_size = 0.58;  // On the wide side, for ordinary names.
constexpr double tag_size = 13;
constexpr double tag_height = 20;

/// From a tag's centre to that of its round end.
double tag_reach(const std::string& text) {
  return static_cast<double>(text.size() - 1) * tag_size * letter_width_per_size / 2;
}

constexpr int deviation_levels = 48;  // Looks smooth, yet lets long stretches share one stroke.
constexpr int circle_sides = 48;

Colour along_scale(std::span<const Colour> stops, double share) {
  const double level =
      std::round(std::clamp(share, 0.0, 1.0) * deviation_levels) / deviation_levels;
  const double position = level * static_cast<double>(stops.size() - 1);
  const std::size_t below = std::min(static_cast<std::size_t>(position), stops.size() - 2);
  const auto mix = [&](std::uint8_t Colour::*channel) {
    return cv::saturate_cast<std::uint8_t>(std::lerp(
        stops[below].*channel, stops[below + 1].*channel, position - static_cast<double>(below)));
  };
  return {mix(&Colour::red), mix(&Colour::green), mix(&Colour::blue)};
}

}  // namespace

Colour deviation_colour(double share) {
  constexpr std::array stops{Colour{50, 160, 255}, Colour{50, 220, 190}, Colour{250, 230, 70},
                             Colour{255, 150, 50}, Colour{255, 55, 65}};
  return along_scale(stops, share);
}

Colour signed_colour(double share) {
  constexpr std::array stops{Colour{30, 120, 255}, Colour{140, 200, 255}, Colour{228, 232, 228},
                             Colour{255, 185, 120}, Colour{255, 50, 50}};
  return along_scale(stops, share);
}

Path circle(Point centre, double radius) {
  Path path;
  for (int side = 0; side <= circle_sides; ++side) {
    path.push_back(Pose::from_degrees(360.0 * side / circle_sides, centre) * Point{radius, 0});
  }
  return path;
}

Path rectangle(const Box& bounds) {
  const auto [low, high] = bounds;
  return {low, {high.x, low.y}, high, {low.x, high.y}, low};
}

void add_edged(Drawing& drawing, const Stroke& stroke) {
  drawing.add(Stroke{stroke.path, colours::page, stroke.width + 2});
  drawing.add(stroke);
}

void add_tag(Drawing& drawing, Point centre, const std::string& text, Colour colour) {
  const Point reach{tag_reach(text), 0};
  add_edged(drawing, {{centre - reach, centre + reach}, colour, tag_height});
  drawing.add(
      Text{centre + Point{0, 0.35 * tag_size}, text, colours::page, tag_size, Align::centre});
}

void add_tags(Drawing& drawing, std::span<const Tag> tags) {
  constexpr std::size_t most_moved = 100;  // More tags than that have no room to move to.
  std::vector<Tag> drawn;
  for (Tag tag : tags) {
    const auto is_free = [&](double drop) {
      return std::ranges::none_of(drawn, [&](const Tag& other) {
        const Point apart = tag.centre + Point{0, drop * tag_height} - other.centre;
        return std::abs(apart.y) < tag_height &&
               std::abs(apart.x) < tag_reach(tag.text) + tag_reach(other.text) + tag_height;
      });
    };
    constexpr std::array drops{0.0, 0.5, -0.5, 1.1, -1.1, 1.6, -1.6};
    const auto* const drop =
        tags.size() <= most_moved ? std::ranges::find_if(drops, is_free) : drops.end();
    tag.centre.y += drop != drops.end() ? *drop * tag_height : 0;
    add_tag(drawing, tag.centre, tag.text, tag.colour);
    drawn.push_back(std::move(tag));
  }
}

std::string elided(const std::string& text, double width, double size) {
  const auto room = static_cast<std::size_t>(width / (size * letter_width_per_size));
  if (text.size() <= room) {
    return text;
  }
  const std::string dots = "...";
  std::size_t start = text.size() - room + dots.size();
  while (start < text.size() && (static_cast<unsigned char>(text[start]) & 0xC0U) == 0x80) {
    ++start;  // To the start of a character.
  }
  return dots + text.substr(start);
}

}  // namespace contourmatch::detail
