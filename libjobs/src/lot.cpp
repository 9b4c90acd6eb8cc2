#include <fmt/format.h>

#include <set>

#include "contourmatch/names.hpp"
#include "lot/html.hpp"
#include "lot/table.hpp"
#include "present/inspection_text.hpp"
#include "report.hpp"

namespace contourmatch::jobs {

struct Lot::Data {
  /// Adds the readings of the latest part, and gives each circle's number in the lot.
  std::vector<std::size_t> note_circles(const std::vector<Circle>& circles) {
    std::vector<std::size_t> numbers;
    for (const Circle& circle : circles) {
      auto gauge = std::ranges::find_if(gauges, [&](const detail::Gauge& known) {
        return known.nominal.reference_centre == circle.reference_centre &&
               known.nominal.nominal_diameter == circle.nominal_diameter;
      });
      if (gauge == gauges.end()) {
        gauge = gauges.insert(gauge, {circle});
      }
      if (circle.is_measured) {
        gauge->readings.push_back({static_cast<double>(page.part_count()), circle.diameter});
      }
      numbers.push_back(gauge - gauges.begin() + 1);
    }
    return numbers;
  }

  void check(const std::filesystem::path& path, std::string_view option) const {
    check_output(path, {files.begin(), files.end()}, option);
  }

  bool has_pictures = true;
  std::string terms;
  std::set<std::string> files;
  std::vector<detail::Gauge> gauges;
  detail::Spool table;
  detail::LotPage page;
};

Lot::Lot(bool has_pictures) : data_(std::make_shared<Data>()) {
  data_->has_pictures = has_pictures;
}

void Lot::add(const InspectReport& report) {
  const Report::Data& job = Internals::of(report);
  const auto& outcome = std::get<detail::InspectOutcome>(job.outcome);
  const detail::Operand& part = detail::operand_of(outcome.part);
  const Inspection& inspection = report.inspection;
  const std::string name = part.name_or(fmt::format("part {}", data_->page.part_count() + 1));
  std::string note;
  for (const Warning& warning : report.warnings) {
    note += (note.empty() ? "" : ". ") + warning.text();
  }
  data_->files.insert(job.files.begin(), job.files.end());
  data_->terms = fmt::format("Against {}, with a tolerance of {} to {}; plus is extra material.",
                             detail::operand_of(outcome.reference).name_or("the reference"),
                             detail::signed_length(outcome.tolerance.low, part.units()),
                             detail::signed_length(outcome.tolerance.high, part.units()));
  data_->page.add({name, name_of(inspection.verdict), detail::findings_text(inspection), note,
                   report.text(),
                   data_->has_pictures && !report.passes ? report.overlay() : cv::Mat()});
  data_->table.append(detail::verdict_row(name, name_of(inspection.verdict), note));
  if (inspection.verdict != PartVerdict::not_found) {
    data_->table.append(detail::characteristic_rows(name, inspection, outcome.tolerance,
                                                    data_->note_circles(inspection.circles)));
  }
}

void Lot::add_error(const std::string& name, const std::string& message) {
  data_->files.insert(name);
  data_->page.add({printable(name), "error", {}, printable(message)});
  data_->table.append(detail::verdict_row(printable(name), "error", printable(message)));
}

void Lot::write_csv(const std::filesystem::path& path) const {
  data_->check(path, "`csv`");
  detail::write_whole(path, [&](const detail::Sink& sink) {
    sink(detail::table_header);
    data_->table.copy_to(sink);
  });
}

void Lot::write_report(const std::filesystem::path& path) const {
  data_->check(path, "`report`");
  detail::write_whole(path, [&](const detail::Sink& sink) {
    data_->page.write(data_->terms, data_->gauges, sink);
  });
}

}  // namespace contourmatch::jobs
