// Timing rivals on the same cases, judging their poses, and printing the tables.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "peers/samples.hpp"

namespace contourmatch::tools::peers {

/// Does the work under test on one case.
using Work = std::function<void(std::size_t)>;

/// Each rival's median time for a case, in milliseconds. The rivals take turns, so that a change in
/// the computer's speed meets them all. A turn goes through all cases, so that none trains the
/// branch predictor; the median turn counts.
std::vector<double> median_times(const std::vector<Work>& rivals, std::size_t case_count);

/// NaN for no values.
double median(std::vector<double> values);

/// A pose is right if it lays the part within this many pixels of its true place, at every point.
inline constexpr double right_within = 2;
bool is_right(const Shape& part, const Pose& found, const Pose& truth);

using Cells = std::vector<std::string>;

/// A method's time, its share of right poses, and their median errors in angle and in position.
Cells pose_row(const char* name, double time, double ratio, const std::vector<PicturePair>& pairs,
               const std::vector<Pose>& found);
Cells pose_headings(const char* ratio);

/// Three significant digits, or all before the point.
std::string figure(double value);
std::string percent(std::size_t part, std::size_t whole);

/// In Markdown. The first row holds the headings.
void print_table(const std::string& title, const std::vector<Cells>& rows);

}  // namespace contourmatch::tools::peers
