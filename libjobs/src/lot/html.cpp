#include "lot/html.hpp"

#include <fmt/format.h>

#include "files/encoders.hpp"
#include "files/svg_writer.hpp"
#include "lot/chart.hpp"
#include "text/text.hpp"

namespace contourmatch::detail {
namespace {

constexpr std::string_view page_head = R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<title>Inspection report</title>
<style>
body { font: 15px/1.5 Helvetica, Arial, sans-serif; color: #1c2129; max-width: 960px; margin: 2em auto; padding: 0 1em }
h2 { margin-top: 1.8em; border-bottom: 1px solid #ccd2da }
h3 { margin-bottom: 0.3em }
h3, td, p { overflow-wrap: anywhere }
table { border-collapse: collapse; width: 100% }
th, td { text-align: left; vertical-align: top; padding: 0.3em 0.8em 0.3em 0; border-bottom: 1px solid #e4e8ed }
td:first-child, td b { white-space: nowrap }
img, svg { max-width: 100%; height: auto }
pre { font-size: 13px; white-space: pre-wrap }
section { break-inside: avoid }
small { display: block; color: #7a5200 }
.counts b { font-size: 1.4em; margin-right: 1.2em }
.pass { color: #0a7a3d }
.fail, .not-found, .error { color: #c01822 }
</style>
</head>
<body>
<h1>Inspection report</h1>
)";

std::string statistics_of(const Gauge& gauge) {
  const auto count = static_cast<double>(gauge.readings.size());
  double mean = 0;
  for (const Point reading : gauge.readings) {
    mean += reading.y / count;
  }
  double squares = 0;
  for (const Point reading : gauge.readings) {
    squares += std::pow(reading.y - mean, 2);
  }
  const auto [least, most] = std::ranges::minmax(gauge.readings, {}, &Point::y);
  return fmt::format(
      "Measured on {}: mean {:.6g}, from {:.6g} to {:.6g}{}.",
      counted(gauge.readings.size(), "part"), mean, least.y, most.y,
      count > 1 ? fmt::format(", standard deviation {:.2g}", std::sqrt(squares / (count - 1)))
                : "");
}

std::string gauge_section(const Gauge& gauge, std::size_t number, std::size_t part_count) {
  const Circle& circle = gauge.nominal;
  const Units units(false, circle.nominal_diameter);
  return fmt::format(
      "<section>\n<h3>Circle {}: {} of {:.6g}, at {} of the "
      "reference</h3>\n<p>{}</p>\n{}</section>\n",
      number, circle.is_hole ? "a hole" : "an outer diameter", circle.nominal_diameter,
      units.place(circle.reference_centre),
      gauge.readings.empty() ? "No part has it." : statistics_of(gauge),
      gauge.readings.empty() ? "" : to_svg(draw_chart(gauge, part_count), true));
}

}  // namespace

void LotPage::add(const PartEntry& part) {
  const std::size_t number = ++part_count_;
  ++verdicts_[part.verdict];
  const std::string name = escaped_markup(part.name);
  const bool has_section = part.verdict != "pass" && !part.text.empty();
  rows_.append(fmt::format(
      "<tr><td>{0}</td><td>{1}</td><td><b "
      "class=\"{2}\">{2}</b></td><td>{3}<small>{4}</small></td></tr>\n",
      number, has_section ? fmt::format("<a href=\"#part-{}\">{}</a>", number, name) : name,
      part.verdict, escaped_markup(part.findings), escaped_markup(part.note)));
  if (has_section) {
    const std::string picture =
        part.overlay.empty()
            ? ""
            : fmt::format(
                  "<img alt=\"Part {} with its defects\" width=\"{}\" height=\"{}\" "
                  "src=\"data:image/jpeg;base64,{}\">\n",
                  number, part.overlay.cols, part.overlay.rows, base64(encode_jpeg(part.overlay)));
    failures_.append(
        fmt::format("<section id=\"part-{0}\">\n<h3>{0}. {1}</h3>\n{2}<pre>{3}</pre>\n</section>\n",
                    number, name, picture, escaped_markup(part.text)));
  }
}

void LotPage::write(const std::string& terms, const std::vector<Gauge>& gauges,
                    const Sink& sink) const {
  sink(page_head);
  sink(fmt::format("<p>{}</p>\n<p class=\"counts\"><b>{}</b>", escaped_markup(terms),
                   counted(part_count_, "part")));
  for (const std::string_view verdict : {"pass", "fail", "not-found", "error"}) {
    if (const auto count = verdicts_.find(verdict); count != verdicts_.end()) {
      sink(fmt::format(" <b class=\"{0}\">{1} {0}</b>", verdict, count->second));
    }
  }
  sink(
      "</p>\n<h2>Verdicts</h2>\n<table>\n"
      "<tr><th>No.</th><th>Part</th><th>Verdict</th><th>Findings</th></tr>\n");
  rows_.copy_to(sink);
  sink("</table>\n");
  sink(gauges.empty() ? "" : "<h2>Diameters</h2>\n");
  for (std::size_t number = 0; const Gauge& gauge : gauges) {
    sink(gauge_section(gauge, ++number, part_count_));
  }
  sink(failures_.empty() ? "" : "<h2>Parts that did not pass</h2>\n");
  failures_.copy_to(sink);
  sink("</body>\n</html>\n");
}

}  // namespace contourmatch::detail
