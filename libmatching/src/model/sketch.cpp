#include "model/sketch.hpp"

#include <limits>
#include <numbers>

namespace contourmatch::detail {
namespace {

/// The tables reach this many radii from the origin. Farther points use their rim.
constexpr double extent_in_radii = 1.25;
constexpr double turn_step = 2 * std::numbers::pi / Sketch::turn_count;

const std::array<Point, Sketch::turn_count>& turn_directions() {
  static const auto directions = [] {
    std::array<Point, Sketch::turn_count> all;
    for (std::size_t turn = 0; turn < all.size(); ++turn) {
      const double angle = static_cast<double>(turn) * turn_step;
      all[turn] = {std::cos(angle), std::sin(angle)};
    }
    return all;
  }();
  return directions;
}

}  // namespace

Sketch::Sketch(const OutlineIndex& outline, double radius)
    : samples_(sample_evenly(outline, sample_count)),
      extent_(radius > 0 ? extent_in_radii * radius : 1),
      cells_per_unit_(side / (2 * extent_)),
      reach_(outline.length() / (2 * sample_count) + 0.5 / cells_per_unit_) {
  const std::size_t stride = samples_.size() == sample_count ? 2 : 1;
  polar_samples_.reserve(samples_.size() / stride);
  for (std::size_t i = 0; i < samples_.size(); i += stride) {
    const Point point = samples_[i].point / extent_;
    const float angle = std::atan2(static_cast<float>(point.y), static_cast<float>(point.x));
    const auto turn = static_cast<std::uint32_t>(angle / turn_step + (turn_count + 0.5));
    polar_samples_.push_back({static_cast<float>(norm(point)), turn % std::uint32_t{turn_count}});
  }
  fill_cells();
  fill_rings();
}

// A separable distance transform. A key holds a squared distance above a sample's number, as a
// whole number that a float keeps exactly, so that one vectorised minimum carries both.
void Sketch::fill_cells() {
  using Line = std::array<float, side>;
  constexpr float unseen = std::numeric_limits<float>::max();
  constexpr float keys_per_squared_cell = 4 * sample_count;

  std::array<Line, side> columns;
  std::array<bool, side> occupied{};
  for (std::size_t number = 0; number < samples_.size(); ++number) {
    const Point point = samples_[number].point;
    const int x = cell_of(point.x);
    if (!occupied[x]) {
      occupied[x] = true;
      columns[x].fill(unseen);
    }
    const auto level = static_cast<float>(cell_of(point.y));
    for (int y = 0; y < side; ++y) {
      const float rise = static_cast<float>(y) - level;
      const float key = rise * rise * keys_per_squared_cell + static_cast<float>(number);
      columns[x][y] = std::min(columns[x][y], key);
    }
  }
  for (int x = 0; x < side; ++x) {
    Line keys;
    keys.fill(unseen);
    for (int source = 0; source < side; ++source) {
      if (occupied[source]) {
        const float run = static_cast<float>((x - source) * (x - source)) * keys_per_squared_cell;
        for (int y = 0; y < side; ++y) {
          keys[y] = std::min(keys[y], columns[source][y] + run);
        }
      }
    }
    for (int y = 0; y < side; ++y) {
      cells_[y * side + x] = static_cast<std::uint8_t>(static_cast<std::int32_t>(keys[y]));
    }
  }
}

void Sketch::fill_rings() {
  const auto& directions = turn_directions();
  const double per_squared_extent = 1 / (extent_ * extent_);
  for (std::size_t ring = 0; ring < ring_count; ++ring) {
    const double radius = (static_cast<double>(ring) + 0.5) * extent_ / ring_count;
    for (std::size_t turn = 0; turn < turn_count; ++turn) {
      const Point point = radius * directions[turn];
      const double squared = squared_norm(point - near(point).point);
      rings_[ring][turn] = static_cast<float>(squared * per_squared_extent);
    }
  }
}

Sketch::Profile Sketch::sweep(const Sketch& other, double scale, bool mirrored) const {
  const auto rings_per_radius = static_cast<float>(scale * other.extent_ / extent_ * ring_count);
  Profile profile{};
  for (const Polar& sample : other.polar_samples_) {
    const float ring = std::min(sample.radius * rings_per_radius, ring_count - 1.0F);
    const Profile& row = rings_[static_cast<std::size_t>(ring)];
    const std::size_t first =
        mirrored ? (turn_count + turn_count / 2 - sample.turn) % turn_count : sample.turn;
    const std::size_t before_wrap = turn_count - first;
    for (std::size_t turn = 0; turn < before_wrap; ++turn) {
      profile[turn] += row[first + turn];
    }
    for (std::size_t turn = 0; turn < first; ++turn) {
      profile[before_wrap + turn] += row[turn];
    }
  }
  const float share = 1 / static_cast<float>(other.polar_samples_.size());
  for (float& value : profile) {
    value *= share;
  }
  return profile;
}

}  // namespace contourmatch::detail
