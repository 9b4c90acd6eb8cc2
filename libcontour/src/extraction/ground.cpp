#include "extraction/ground.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <opencv2/core.hpp>
#include <vector>

#include "extraction/statistics.hpp"

namespace contourmatch::detail {
namespace {

/// The fit looks at no more than this many cells a side.
constexpr int grid_side = 28;

/// A cell is ground within this many standard deviations of the surface, or within rounding.
constexpr double inlier_deviations = 3.5;
constexpr double rounding = 0.75;

/// Light changes by less than this share of the picture's range from one sample to the next.
constexpr double max_drift = 0.04;

struct Sample {
  Point position;
  double level = 0;
  double relief = 0;  ///< The largest difference to the cells beside it.
  double residual = 0;
  bool is_ground = false;
};

struct Grid {
  std::vector<Sample> samples;  ///< Row by row.
  int columns = 0;
  int rows = 0;
  Point scale;
  std::vector<int> border;  ///< The outermost samples, in order round the picture.
};

Grid sample_grid(const Thumbnail& thumbnail) {
  const cv::Mat1f& cells = thumbnail.cells;
  Grid grid{.columns = std::min(grid_side, cells.cols),
            .rows = std::min(grid_side, cells.rows),
            .scale = {2.0 / thumbnail.picture_size.width, 2.0 / thumbnail.picture_size.height}};
  grid.samples.reserve(static_cast<std::size_t>(grid.rows) * grid.columns);
  for (int row = 0; row < grid.rows; ++row) {
    const int y = row * (cells.rows - 1) / std::max(1, grid.rows - 1);
    for (int column = 0; column < grid.columns; ++column) {
      const int x = column * (cells.cols - 1) / std::max(1, grid.columns - 1);
      grid.samples.push_back(
          {{thumbnail.centre(x), thumbnail.centre(y)}, cells(y, x), thumbnail.relief(y, x)});
    }
  }
  int index = 0;
  for (const auto& [step, count] :
       {std::pair(1, grid.columns), std::pair(grid.columns, grid.rows), std::pair(-1, grid.columns),
        std::pair(-grid.columns, grid.rows)}) {
    for (int i = 1; i < count; ++i) {
      grid.border.push_back(index += step);
    }
  }
  if (grid.border.empty()) {
    grid.border.push_back(0);
  }
  return grid;
}

/// Marks the samples of the border that lie on the plane with the least median of residuals.
void mark_border_plane(Grid& grid) {
  constexpr std::size_t trials = 12;
  const std::size_t count = grid.border.size();
  const auto sample = [&](std::size_t i) -> Sample& {
    return grid.samples[grid.border[i % count]];
  };
  std::vector<double> residuals(count);
  double least = std::numeric_limits<double>::infinity();
  for (std::size_t trial = 0; trial < 2 * trials; ++trial) {
    // Level planes through one sample come first, then planes through three that lie far apart.
    const std::size_t first = trial * count / trials + trial / trials;
    const Sample& a = sample(first);
    const Sample& b = sample(first + count / (3 + trial % 3));
    const Sample& c = sample(first + count - count / (3 + trial % 2));
    const Point ab = b.position - a.position;
    const Point ac = c.position - a.position;
    Point slope;
    if (trial >= trials && cross(ab, ac) != 0) {
      slope = perpendicular((c.level - a.level) * ab - (b.level - a.level) * ac) / cross(ab, ac);
    }
    std::size_t closer = 0;
    for (std::size_t i = 0; i < count; ++i) {
      const Sample& other = grid.samples[grid.border[i]];
      residuals[i] = std::abs(other.level - a.level - dot(slope, other.position - a.position));
      closer += residuals[i] < least ? 1 : 0;
    }
    if (closer > count / 2) {
      least = median(residuals);
      for (std::size_t i = 0; i < count; ++i) {
        sample(i).is_ground =
            residuals[i] <= inlier_deviations * deviation_per_median * least + rounding;
      }
    }
  }
}

/// Least squares on the samples marked as ground.
Surface fit_surface(const Grid& grid, int degree) {
  constexpr int powers = 2 * Surface::max_degree + 1;
  cv::Matx<double, powers, powers> moments;        // Sums of x^i y^j.
  cv::Matx<double, powers, powers> level_moments;  // Sums of level x^i y^j.
  for (auto row = grid.samples.begin(); row != grid.samples.end(); row += grid.columns) {
    std::array<double, powers> sums{};
    std::array<double, powers> level_sums{};
    for (auto sample = row; sample != row + grid.columns; ++sample) {
      double power = 1;
      for (int i = 0; sample->is_ground && i <= 2 * degree; ++i) {
        sums[i] += power;
        level_sums[i] += power * sample->level;
        power *= grid.scale.x * sample->position.x - 1;
      }
    }
    double power = 1;
    for (int j = 0; j <= 2 * degree; ++j) {
      for (int i = 0; i <= 2 * degree - j; ++i) {
        moments(i, j) += power * sums[i];
        level_moments(i, j) += power * level_sums[i];
      }
      power *= grid.scale.y * row->position.y - 1;
    }
  }

  std::vector<cv::Point> exponents;
  for (int i = 0; i <= degree; ++i) {
    for (int j = 0; i + j <= degree; ++j) {
      exponents.emplace_back(i, j);
    }
  }
  const int count = static_cast<int>(exponents.size());
  cv::Mat1d normal(count, count);
  cv::Mat1d right(count, 1);
  for (int a = 0; a < count; ++a) {
    for (int b = 0; b < count; ++b) {
      normal(a, b) = moments(exponents[a].x + exponents[b].x, exponents[a].y + exponents[b].y);
    }
    // A slight pull toward a level surface settles the terms that the samples leave open.
    constexpr double stiffness = 0.01;
    normal(a, a) += a == 0 ? 0 : stiffness;
    right(a) = level_moments(exponents[a].x, exponents[a].y);
  }
  cv::Mat1d solution;
  cv::solve(normal, right, solution, cv::DECOMP_CHOLESKY);
  Surface surface{.scale = grid.scale};
  for (int a = 0; a < count; ++a) {
    surface.terms[exponents[a].x][exponents[a].y] = solution(a);
  }
  return surface;
}

/// Fits the marked samples, then marks those that lie on the fit.
Ground refit(Grid& grid, int degree) {
  const Surface surface = fit_surface(grid, degree);
  std::vector<float> sizes;
  sizes.reserve(grid.samples.size());
  for (auto row = grid.samples.begin(); row != grid.samples.end(); row += grid.columns) {
    const Surface::Row levels = surface.row(row->position.y);
    for (auto sample = row; sample != row + grid.columns; ++sample) {
      sample->residual = sample->level - levels.at(sample->position.x);
      if (sample->is_ground) {
        sizes.push_back(static_cast<float>(std::abs(sample->residual)));
      }
    }
  }
  const double scatter = deviation_per_median * median(std::move(sizes));
  for (Sample& sample : grid.samples) {
    sample.is_ground = std::abs(sample.residual) <= inlier_deviations * scatter + rounding;
  }
  return {surface, scatter};
}

/// Marks what can be reached from the ground without a step, as the middle of a spot of light can.
/// Returns the share of the samples that this adds.
double spread_over_slopes(Grid& grid) {
  const auto [darkest, lightest] = std::ranges::minmax(grid.samples, {}, &Sample::level);
  const double max_step = max_drift * (lightest.level - darkest.level);
  const int count = static_cast<int>(grid.samples.size());
  std::vector<int> front;
  for (int i = 0; i < count; ++i) {
    if (grid.samples[i].is_ground) {
      front.push_back(i);
    }
  }
  int added = 0;
  while (!front.empty()) {
    const int from = front.back();
    front.pop_back();
    const int column = from % grid.columns;
    for (const int to : {from - grid.columns, from + grid.columns, column > 0 ? from - 1 : -1,
                         column + 1 < grid.columns ? from + 1 : -1}) {
      if (to >= 0 && to < count && !grid.samples[to].is_ground &&
          grid.samples[to].relief < max_step &&
          std::abs(grid.samples[to].residual - grid.samples[from].residual) < max_step) {
        grid.samples[to].is_ground = true;
        front.push_back(to);
        ++added;
      }
    }
  }
  return static_cast<double>(added) / count;
}

double median_relief(const Grid& grid) {
  std::vector<double> reliefs;
  for (const int index : grid.border) {
    reliefs.push_back(grid.samples[index].relief);
  }
  return median(std::move(reliefs));
}

}  // namespace

Surface::Row Surface::row(double y) const {
  Row row{.scale = scale.x};
  for (std::size_t i = 0; i < terms.size(); ++i) {
    row.terms[i] = evaluate(terms[i], scale.y * y - 1);
  }
  return row;
}

Surface Surface::mapped(double gain, double offset) const {
  Surface result = *this;
  for (Coefficients& coefficients : result.terms) {
    for (double& coefficient : coefficients) {
      coefficient *= gain;
    }
  }
  result.terms[0][0] += offset;
  return result;
}

Ground fit_ground(const Thumbnail& thumbnail) {
  // Fewer samples than this a side cannot tell shading from a part.
  constexpr int fewest_for_shading = 12;
  // The degree rises while the surface leaves this share of the picture to slopes that it does not
  // follow, or misses the ground by more than this share of what neighbouring cells differ by.
  constexpr double max_unexplained = 0.1;
  constexpr double max_misfit = 1;

  Grid grid = sample_grid(thumbnail);
  mark_border_plane(grid);
  const int degree = std::min(grid.columns, grid.rows) < fewest_for_shading ? 0 : 2;
  refit(grid, degree);
  Ground ground = refit(grid, degree);
  for (int higher = degree + 2; degree > 0 && higher <= Surface::max_degree; higher += 2) {
    const bool is_rough =
        ground.scatter > rounding && ground.scatter > max_misfit * median_relief(grid);
    if (spread_over_slopes(grid) <= max_unexplained && !is_rough) {
      break;
    }
    refit(grid, higher);
    spread_over_slopes(grid);
    ground = refit(grid, higher);
  }
  return ground;
}

}  // namespace contourmatch::detail
