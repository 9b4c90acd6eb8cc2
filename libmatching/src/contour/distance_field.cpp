#include "contour/distance_field.hpp"

#include <Eigen/Core>
#include <limits>
#include <numbers>

namespace contourmatch::detail {
namespace {

constexpr double extent_in_radii = 1.25;
constexpr double turn_step = 2 * std::numbers::pi / DistanceField::turn_count;

const auto& turn_directions() {
  static const auto directions = [] {
    std::array<PointBatch, DistanceField::turn_count / PointBatch::size> all{};
    for (std::size_t turn = 0; turn < DistanceField::turn_count; ++turn) {
      const auto angle = static_cast<float>(static_cast<double>(turn) * turn_step);
      all[turn / PointBatch::size].x[turn % PointBatch::size] = std::cos(angle);
      all[turn / PointBatch::size].y[turn % PointBatch::size] = std::sin(angle);
    }
    return all;
  }();
  return directions;
}

}  // namespace

DistanceField::DistanceField(std::span<const Sample> samples, double length, double radius)
    : spacing_(length / site_count), extent_(radius > 0 ? extent_in_radii * radius : 1) {
  sites_.reserve(samples.size());
  for (const Sample& sample : samples) {
    const Point point = sample.point / extent_;
    sites_.push_back({static_cast<float>(point.x), static_cast<float>(point.y),
                      static_cast<float>(sample.normal.x), static_cast<float>(sample.normal.y)});
  }
  for (std::size_t i = 0; i < PointBatch::size; ++i) {
    const Site& site = sites_[i * sites_.size() / PointBatch::size];
    probes_.x[i] = site.x;
    probes_.y[i] = site.y;
  }
  for (std::size_t i = 0; i < turn_count; ++i) {
    const Site& site = sites_[i * sites_.size() / turn_count];
    const auto turn =
        static_cast<std::uint32_t>(std::atan2(site.y, site.x) / turn_step + (turn_count + 0.5));
    polar_samples_[i] = {std::sqrt(site.x * site.x + site.y * site.y),
                         turn % std::uint32_t{turn_count}};
  }
  fill_cells();
  fill_rings();
}

DistanceField::Correspondences DistanceField::correspondences(const PointBatch& points) const {
  using Column = Eigen::Array<float, PointBatch::size, 1>;
  const auto x = Column::Map(points.x.data());
  const auto y = Column::Map(points.y.data());
  const auto lines = [](const auto& values) {
    return ((values + 1) * (side / 2.0F)).max(0.0F).min(side - 1.0F).template cast<int>().eval();
  };
  const auto columns = lines(x);
  const auto rows = lines(y);
  Correspondences found;
  for (int i = 0; i < x.size(); ++i) {
    const Site& site = sites_[cells_[columns[i] * side + rows[i]]];
    found.points.x[i] = site.x;
    found.points.y[i] = site.y;
    found.normals.x[i] = site.normal_x;
    found.normals.y[i] = site.normal_y;
  }
  auto site_x = Column::Map(found.points.x.data());
  auto site_y = Column::Map(found.points.y.data());
  const auto normal_x = Column::Map(found.normals.x.data());
  const auto normal_y = Column::Map(found.normals.y.data());
  const auto reach = static_cast<float>(spacing_ / (2 * extent_) + 1.5 / side);
  const Column along = ((y - site_y) * normal_x - (x - site_x) * normal_y).max(-reach).min(reach);
  site_x -= along * normal_y;
  site_y += along * normal_x;
  return found;
}

// A separable distance transform. A key holds a squared distance above a site's number, as a whole
// number that a float keeps exactly, so that one minimum carries both.
void DistanceField::fill_cells() {
  using Keys = Eigen::Array<float, side, 1>;
  constexpr float keys_per_squared_cell = site_count;
  const Keys unseen = Keys::Constant(std::numeric_limits<float>::max());
  const Keys rows = Keys::LinSpaced(0, side - 1);
  std::array<Keys, side> columns;
  columns.fill(unseen);
  int first = side;
  int last = 0;
  for (std::size_t number = 0; number < sites_.size(); ++number) {
    const int x = line_of(sites_[number].x);
    const auto y = static_cast<float>(line_of(sites_[number].y));
    first = std::min(first, x);
    last = std::max(last, x);
    columns[x] =
        columns[x].min((rows - y).square() * keys_per_squared_cell + static_cast<float>(number));
  }
  for (int x = 0; x < side; ++x) {
    Keys keys = unseen;
    for (int source = first; source <= last; ++source) {
      keys = keys.min(columns[source] +
                      static_cast<float>((x - source) * (x - source)) * keys_per_squared_cell);
    }
    for (int y = 0; y < side; ++y) {
      cells_[x * side + y] = static_cast<std::uint8_t>(static_cast<std::int32_t>(keys[y]));
    }
  }
}

void DistanceField::fill_rings() {
  for (std::size_t ring = 0; ring < ring_count; ++ring) {
    const float radius = (static_cast<float>(ring) + 0.5F) / ring_count;
    float* square = rings_[ring].data();
    for (PointBatch points : turn_directions()) {
      for (std::size_t i = 0; i < PointBatch::size; ++i) {
        points.x[i] *= radius;
        points.y[i] *= radius;
      }
      const PointBatch nearest = correspondences(points).points;
      for (std::size_t i = 0; i < PointBatch::size; ++i) {
        const float x = points.x[i] - nearest.x[i];
        const float y = points.y[i] - nearest.y[i];
        *square++ = x * x + y * y;
      }
    }
    std::copy_n(rings_[ring].begin(), turn_block, square);
  }
}

DistanceField::Sweep DistanceField::sweep(const DistanceField& other, double scale,
                                          bool mirrored) const {
  using Block = Eigen::Array<float, turn_block, 1>;
  const auto rings_per_radius =
      static_cast<float>(std::min(scale * other.extent_ / extent_, 1e6) * ring_count);
  std::array<const float*, turn_count> rows;
  std::array<std::size_t, turn_count> turns;
  for (std::size_t i = 0; i < turn_count; ++i) {
    const Polar& sample = other.polar_samples_[i];
    rows[i] =
        rings_[static_cast<int>(std::min(ring_count - 1.0F, sample.radius * rings_per_radius))]
            .data();
    turns[i] = mirrored ? turn_count + turn_count / 2 - sample.turn : sample.turn;
  }
  Sweep squares;
  for (std::size_t block = 0; block < turn_count; block += turn_block) {
    Block sums = Block::Zero();
    for (std::size_t i = 0; i < turn_count; ++i) {
      sums += Block::Map(rows[i] + (turns[i] + block) % turn_count);
    }
    Block::Map(&squares[block]) = sums / turn_count;
  }
  return squares;
}

}  // namespace contourmatch::detail
