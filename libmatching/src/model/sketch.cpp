#include "model/sketch.hpp"

#include <cstring>
#include <limits>
#include <numbers>

namespace contourmatch::detail {
namespace {

constexpr double extent_in_radii = 1.25;
constexpr std::size_t probe_count = 64;
constexpr std::size_t polar_count = 128;
constexpr double turn_step = 2 * std::numbers::pi / Sketch::turn_count;

const auto& turn_directions() {
  static const auto directions = [] {
    std::array<Points, Sketch::turn_count / lane_count> all;
    for (std::size_t turn = 0; turn < Sketch::turn_count; ++turn) {
      const double angle = static_cast<double>(turn) * turn_step;
      all[turn / lane_count].set(turn % lane_count, {std::cos(angle), std::sin(angle)});
    }
    return all;
  }();
  return directions;
}

Floats load(const float* values) {
  Floats loaded;
  std::memcpy(&loaded, values, sizeof loaded);
  return loaded;
}

}  // namespace

Sketch::Sketch(const OutlineIndex& outline, double radius)
    : samples_(sample_with_normals(outline, sample_count)),
      spacing_(outline.length() / sample_count),
      extent_(radius > 0 ? extent_in_radii * radius : 1),
      reach_(broadcast(spacing_ / (2 * extent_) + 1.5 / side)),
      probes_(probe_count / lane_count) {
  sites_.reserve(samples_.size());
  for (const Sample& sample : samples_) {
    const Point point = sample.point / extent_;
    sites_.push_back({static_cast<float>(point.x), static_cast<float>(point.y),
                      static_cast<float>(sample.normal.x), static_cast<float>(sample.normal.y)});
  }
  for (std::size_t i = 0; i < probe_count; ++i) {
    const Site& site = sites_[i * sites_.size() / probe_count];
    probes_[i / lane_count].set(i % lane_count, {site.x, site.y});
  }
  polar_samples_.reserve(polar_count);
  for (std::size_t i = 0; i < polar_count; ++i) {
    const Site& site = sites_[i * sites_.size() / polar_count];
    const auto turn =
        static_cast<std::uint32_t>(std::atan2(site.y, site.x) / turn_step + (turn_count + 0.5));
    polar_samples_.push_back(
        {std::sqrt(site.x * site.x + site.y * site.y), turn % std::uint32_t{turn_count}});
  }
  fill_cells();
  fill_rings();
}

// A separable distance transform. A key holds a squared distance above a site's number, as a whole
// number that a float keeps exactly, so that one minimum carries both.
void Sketch::fill_cells() {
  using Line = std::array<Floats, side / lane_count>;
  constexpr float keys_per_squared_cell = sample_count;
  Line unseen;
  unseen.fill(broadcast(std::numeric_limits<float>::max()));

  std::array<Line, side> columns;
  columns.fill(unseen);
  int first = side;
  int last = 0;
  for (std::size_t number = 0; number < sites_.size(); ++number) {
    const Integers cell = line_of(Floats{sites_[number].x, sites_[number].y});
    first = std::min(first, cell[0]);
    last = std::max(last, cell[0]);
    Floats rise = Floats{0, 1, 2, 3} - static_cast<float>(cell[1]);
    for (Floats& keys : columns[cell[0]]) {
      keys = at_most(keys, rise * rise * keys_per_squared_cell + static_cast<float>(number));
      rise += static_cast<float>(lane_count);
    }
  }
  for (int x = 0; x < side; ++x) {
    Line keys = unseen;
    for (int source = first; source <= last; ++source) {
      const float run = static_cast<float>((x - source) * (x - source)) * keys_per_squared_cell;
      for (std::size_t i = 0; i < keys.size(); ++i) {
        keys[i] = at_most(keys[i], columns[source][i] + run);
      }
    }
    for (int y = 0; y < side; ++y) {
      const auto key = static_cast<std::int32_t>(keys[y / lane_count][y % lane_count]);
      cells_[x * side + y] = static_cast<std::uint8_t>(key);
    }
  }
}

void Sketch::fill_rings() {
  for (std::size_t ring = 0; ring < ring_count; ++ring) {
    const Floats radius = broadcast((static_cast<double>(ring) + 0.5) / ring_count);
    float* row = rings_[ring].data();
    for (const Points& directions : turn_directions()) {
      const Points offsets = radius * directions - partners(radius * directions).points;
      const Floats squared = dot(offsets, offsets);
      std::memcpy(row, &squared, sizeof squared);
      row += lane_count;
    }
    std::copy_n(rings_[ring].begin(), turn_block, row);
  }
}

Sketch::Profile Sketch::sweep(const Sketch& other, double scale, bool mirrored) const {
  const auto rings_per_radius =
      static_cast<float>(std::min(scale * other.extent_ / extent_, 1e6) * ring_count);
  std::array<const float*, polar_count> rows;
  std::array<std::size_t, polar_count> turns;
  for (std::size_t i = 0; i < polar_count; ++i) {
    const Polar& sample = other.polar_samples_[i];
    rows[i] = rings_[static_cast<int>(at_most(sample.radius * rings_per_radius, ring_count - 1.0F))]
                  .data();
    turns[i] = mirrored ? turn_count + turn_count / 2 - sample.turn : sample.turn;
  }
  Profile profile;
  for (std::size_t block = 0; block < turn_count; block += turn_block) {
    std::array<Floats, turn_block / lane_count> sums{};
    for (std::size_t i = 0; i < polar_count; ++i) {
      const float* values = rows[i] + (turns[i] + block) % turn_count;
      for (std::size_t j = 0; j < sums.size(); ++j) {
        sums[j] += load(values + j * lane_count);
      }
    }
    for (std::size_t turn = 0; turn < turn_block; ++turn) {
      profile[block + turn] = sums[turn / lane_count][turn % lane_count] / polar_count;
    }
  }
  return profile;
}

}  // namespace contourmatch::detail
