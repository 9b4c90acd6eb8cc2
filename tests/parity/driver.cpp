// Runs one job through the public C++ interface, and prints each report's JSON.
// Its arguments are JOB FIRST SECOND, and then pairs of an option's name and its value.
#include <iostream>
#include <map>
#include <sstream>

#include "contourmatch/jobs.hpp"

namespace {

using namespace contourmatch;
using Options = std::map<std::string, std::string>;

std::optional<double> number(const Options& given, const std::string& name) {
  return given.contains(name) ? std::optional(std::stod(given.at(name))) : std::nullopt;
}

jobs::ReadOptions read_options(const Options& given) {
  jobs::ReadOptions options;
  if (given.contains("roi")) {
    cv::Rect& roi = options.picture.roi.emplace();
    char comma = 0;
    std::istringstream(given.at("roi")) >> roi.x >> comma >> roi.y >> comma >> roi.width >> comma >>
        roi.height;
  }
  if (given.contains("pixel_size")) {
    const double size = std::stod(given.at("pixel_size"));
    options.picture.pixel_size = {size, size};
  }
  if (given.contains("label")) {
    options.picture.label = std::stoi(given.at("label"));
  }
  return options;
}

void run(const std::string& job, const std::string& first, const std::string& second,
         const Options& given) {
  const jobs::ReadOptions reading = read_options(given);
  const jobs::Input a = jobs::Input::read(first, reading);
  if (job == "search") {
    std::cout << jobs::search(a, jobs::Catalogue({std::filesystem::path(second)}, reading)).json();
    return;
  }
  const jobs::Input b = jobs::Input::read(second, reading);
  if (job == "match") {
    std::cout << jobs::match(a, b, {.partial = given.contains("partial")}).json();
  } else if (job == "find") {
    const FindOptions options{.min_coverage = number(given, "min_coverage").value_or(0.5),
                              .explain_miss = true,
                              .min_score = number(given, "min_score")};
    std::cout << jobs::find(a, b, options).json();
  } else if (job == "inspect") {
    const double tolerance = number(given, "tolerance").value_or(0);
    std::cout << jobs::inspect(a, b, {.tolerance = {-tolerance, tolerance}}).json();
  } else if (given.contains("each_label")) {
    for (const jobs::DistanceReport& report : jobs::distance_by_label(a, b)) {
      std::cout << report.json();
    }
  } else {
    std::cout << jobs::distance(a, b).json();
  }
}

}  // namespace

int main(int count, char** words) try {
  const std::vector<std::string> arguments(words + 1, words + count);
  Options given;
  for (std::size_t i = 3; i < arguments.size(); i += 2) {
    given[arguments[i]] = arguments.at(i + 1);
  }
  run(arguments.at(0), arguments.at(1), arguments.at(2), given);
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
