// The colours and marks that all overlays share.
#pragma once

#include <array>
#include <span>
#include <string>

#include "overlay/drawing.hpp"
#include "shape/box.hpp"

namespace contourmatch::detail {

namespace colours {
inline constexpr Colour page{18, 21, 27};
inline constexpr Colour panel{33, 38, 47};
inline constexpr Colour ink{240, 243, 247};
inline constexpr Colour faint{150, 160, 174};
inline constexpr Colour first{255, 170, 60};  // Orange and blue differ for the colour-blind too.
inline constexpr Colour second{70, 190, 255};
inline constexpr Colour good{70, 215, 140};
inline constexpr Colour bad{255, 80, 80};
inline constexpr Colour unmatched{200, 150, 255};  // Not on the scale of deviations.
inline constexpr std::array series{second,
                                   first,
                                   good,
                                   Colour{255, 125, 190},
                                   Colour{245, 230, 90},
                                   Colour{180, 150, 255},
                                   Colour{90, 230, 225}};
}  // namespace colours

inline constexpr double outline_width = 2;
inline constexpr double body_opacity = 0.18;

/// From blue at 0, through green and yellow, to red at 1.
Colour deviation_colour(double share);
/// From blue at 0, for missing material, through pale grey to red at 1, for extra.
Colour signed_colour(double share);

Path circle(Point centre, double radius);
Path rectangle(const Box& bounds);

/// With a dark edge, to stand out on any picture.
void add_edged(Drawing& drawing, const Stroke& stroke);
/// Text on a tag of its own colour, centred at `centre`.
void add_tag(Drawing& drawing, Point centre, const std::string& text, Colour colour);

struct Tag {
  Point centre;
  std::string text;
  Colour colour;
};

/// Each is moved up or down a little, if it would hide an earlier one.
void add_tags(Drawing& drawing, std::span<const Tag> tags);

/// The end of `text`, as much as fits into `width` at the font size `size`.
std::string elided(const std::string& text, double width, double size);

}  // namespace contourmatch::detail
