#include "image/background.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <opencv2/imgproc.hpp>
#include <vector>

#include "image/statistics.hpp"

namespace contourmatch::detail {
namespace {

/// The fit looks at no more than this many cells a side.
constexpr int grid_side = 28;

/// A cell is background within this many standard deviations of the surface, or within rounding.
constexpr double inlier_deviations = 3.5;
constexpr double rounding = 0.75;

struct Sample {
  cv::Point cell;
  Point position;
  double level = 0;
  double relief = 0;  ///< The largest difference to the cells beside it.
  double residual = 0;
  bool is_background = false;
};

struct Grid {
  std::vector<Sample> samples;  ///< Row by row.
  int columns = 0;
  int rows = 0;
  Point scale;
  std::vector<int> border;  ///< The outermost samples, in order round the picture.
};

/// Moves a sample of the border out to the picture's outermost pixels. A tight crop leaves the
/// background no whole cell there.
void move_to_rim(Sample& sample, const Thumbnail& thumbnail) {
  const cv::Mat1b& picture = thumbnail.picture;
  const auto span = [&](int cell, int cells, int pixels, double& position) {
    if (cell == 0 || cell + 1 == cells) {
      const int outermost = cell == 0 ? 0 : pixels - 1;
      position = outermost;
      return cv::Range(outermost, outermost + 1);
    }
    return cv::Range((cell - 1) * thumbnail.cell_size, (cell + 2) * thumbnail.cell_size);
  };
  const cv::Range columns =
      span(sample.cell.x, thumbnail.cells.cols, picture.cols, sample.position.x);
  const cv::Range rows = span(sample.cell.y, thumbnail.cells.rows, picture.rows, sample.position.y);
  int sum = 0;
  for (int y = rows.start; y < rows.end; ++y) {
    sum = std::accumulate(picture[y] + columns.start, picture[y] + columns.end, sum);
  }
  sample.level = static_cast<double>(sum) / (rows.size() * columns.size());
}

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
      grid.samples.push_back({{x, y},
                              {thumbnail.centre(x), thumbnail.centre(y)},
                              cells(y, x),
                              thumbnail.relief(y, x)});
    }
  }
  int index = 0;
  for (const auto& [step, count] :
       {std::pair(1, grid.columns), std::pair(grid.columns, grid.rows), std::pair(-1, grid.columns),
        std::pair(-grid.columns, grid.rows)}) {
    for (int i = 1; i < count; ++i) {
      index += step;
      grid.border.push_back(index);
      if (thumbnail.cell_size > 1 && !thumbnail.picture.empty()) {
        move_to_rim(grid.samples[index], thumbnail);
      }
    }
  }
  if (grid.border.empty()) {
    grid.border.push_back(0);
  }
  return grid;
}

/// Marks the samples of the border that lie on the plane with the least median of residuals.
Grid with_border_marked(Grid grid) {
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
        sample(i).is_background =
            residuals[i] <= inlier_deviations * deviation_per_median * least + rounding;
      }
    }
  }
  return grid;
}

/// Least squares on the samples marked as background.
Surface fit_surface(const Grid& grid, int degree) {
  SurfaceFit fit(grid.scale, degree);
  for (auto row = grid.samples.begin(); row != grid.samples.end(); row += grid.columns) {
    for (auto sample = row; sample != row + grid.columns; ++sample) {
      if (sample->is_background) {
        fit.add(sample->position.x, sample->level);
      }
    }
    fit.end_row(row->position.y);
  }
  return fit.solve();
}

/// A little under the scatter, from the changes along the border. Unlike the median residual, it
/// does not vanish on noise that has only two levels.
double border_scatter(const Grid& grid) {
  constexpr double share = 0.7;  // For Gaussian noise this quantile is 1.5 deviations.
  std::vector<double> changes;
  changes.reserve(grid.border.size());
  for (std::size_t i = 1; i < grid.border.size(); ++i) {
    changes.push_back(std::abs(grid.samples[grid.border[i]].residual -
                               grid.samples[grid.border[i - 1]].residual));
  }
  return quantile(std::move(changes), share) / 3;
}

/// Fits the marked samples, then marks those that lie on the fit.
Background refit(Grid& grid, int degree) {
  const Surface surface = fit_surface(grid, degree);
  std::vector<float> sizes;
  sizes.reserve(grid.samples.size());
  for (auto row = grid.samples.begin(); row != grid.samples.end(); row += grid.columns) {
    const Surface::Row levels = surface.row(row->position.y);
    for (auto sample = row; sample != row + grid.columns; ++sample) {
      sample->residual = sample->level - levels.at(sample->position.x);
      if (sample->is_background) {
        sizes.push_back(static_cast<float>(std::abs(sample->residual)));
      }
    }
  }
  const double scatter =
      std::max(deviation_per_median * median(std::move(sizes)), border_scatter(grid));
  for (Sample& sample : grid.samples) {
    sample.is_background = std::abs(sample.residual) <= inlier_deviations * scatter + rounding;
  }
  return {surface, scatter};
}

double range_of(const Grid& grid) {
  const auto [darkest, lightest] = std::ranges::minmax(grid.samples, {}, &Sample::level);
  return lightest.level - darkest.level;
}

/// How much neighbouring cells of the background differ, through noise, texture and shading. A
/// tight crop raises it along the border, and a large rough part within.
double usual_relief(const Grid& grid) {
  std::vector<double> on_border(grid.border.size());
  std::ranges::transform(grid.border, on_border.begin(),
                         [&](int index) { return grid.samples[index].relief; });
  std::vector<double> anywhere(grid.samples.size());
  std::ranges::transform(grid.samples, anywhere.begin(), &Sample::relief);
  return std::min(median(std::move(on_border)), median(std::move(anywhere)));
}

/// Whether the background strays from the surface by more than noise, or slopes away from it
/// somewhere.
bool is_misfit(const Grid& grid, const Background& background) {
  constexpr double near_share = 0.1;  // Of the picture's range.
  constexpr double max_near_misses = 0.03;
  const double relief = std::max(usual_relief(grid), rounding);
  const double near = near_share * range_of(grid);
  const auto near_misses = std::ranges::count_if(grid.samples, [&](const Sample& sample) {
    return !sample.is_background && std::abs(sample.residual) < near && sample.relief < near;
  });
  return background.scatter > relief ||
         static_cast<double>(near_misses) >
             max_near_misses * static_cast<double>(grid.samples.size());
}

/// Marks what can be reached from the border's background without crossing an edge.
void mark_slopes(Grid& grid, const Thumbnail& thumbnail) {
  // Light takes at least this share of the picture, or this many cells, to run through its range.
  constexpr double shortest_slope = 0.25;
  constexpr double fewest_cells = 25;
  const cv::Size size = thumbnail.cells.size();
  const double cells = std::max(shortest_slope * std::min(size.width, size.height), fewest_cells);
  const double max_relief =
      std::max({range_of(grid) / cells, 2 * usual_relief(grid), 2 * rounding});
  cv::Mat1b smooth(size);
  for (int y = 0; y < size.height; ++y) {
    for (int x = 0; x < size.width; ++x) {
      smooth(y, x) = thumbnail.relief(y, x) <= max_relief ? 1 : 0;
    }
  }
  constexpr int reached = 2;
  for (const int index : grid.border) {
    const Sample& sample = grid.samples[index];
    // In a tight crop an edge lies between the outermost pixels and the cell that they stand for.
    const bool is_level = std::abs(sample.level - thumbnail.cells(sample.cell)) <= 2 * max_relief;
    if (sample.is_background && is_level && smooth(sample.cell) == 1) {
      cv::floodFill(smooth, sample.cell, reached);
    }
  }
  for (Sample& sample : grid.samples) {
    sample.is_background = smooth(sample.cell) == reached;
  }
}

}  // namespace

Background fit_background(const Thumbnail& thumbnail, int max_degree) {
  // Fewer samples than this a side cannot tell shading from a part.
  constexpr int fewest_for_shading = 12;
  // A higher degree is wilder under the part, so it must fit this many times better.
  constexpr double least_gain = 1.5;

  const Grid border = with_border_marked(sample_grid(thumbnail));
  const int degree = std::min(border.columns, border.rows) < fewest_for_shading ? 0 : 2;
  Grid grid = border;
  refit(grid, degree);
  Background background = refit(grid, degree);
  if (degree == 0 || degree == max_degree || !is_misfit(grid, background)) {
    return background;
  }
  // A spot of light, or a shadow across the picture.
  Grid slopes = border;
  mark_slopes(slopes, thumbnail);
  if (std::ranges::count(slopes.samples, true, &Sample::is_background) <
      std::ssize(slopes.border)) {
    return background;
  }
  for (int higher = degree; higher <= max_degree; higher += 2) {
    grid = slopes;
    const Background candidate = refit(grid, higher);
    if (higher == degree || least_gain * candidate.scatter < background.scatter) {
      background = candidate;
    }
  }
  return background;
}

}  // namespace contourmatch::detail
