#include "input/catalogue.hpp"
#include "input/stopwatch.hpp"
#include "report.hpp"

namespace contourmatch::jobs {

SearchReport search(const Input& query, const Catalogue& catalogue, const SearchOptions& options) {
  const Catalogue::Data& members = Internals::of(catalogue);
  const Input facing = detail::facing(query, members.pictures_axis);
  const detail::Operand& sought = detail::operand_of(facing);
  const YAxis axis = sought.is_picture() ? sought.facing() : members.pictures_axis;
  const Shape& shape = sought.shape();
  const Gallery& gallery = members.gallery(axis);

  detail::Stopwatch stopwatch;
  const std::vector<Hit> hits =
      detail::named(sought.name(), [&] { return contourmatch::search(shape, gallery, options); });
  const double search_ms = stopwatch.lap_ms();

  Warnings on_hits;
  for (const Hit& hit : hits) {
    std::ranges::copy(detail::operand_of(members.members[hit.index]).shape_warnings(),
                      std::back_inserter(on_hits));
  }
  return {detail::report_of(detail::SearchOutcome{facing, catalogue, hits, axis,
                                                  options.motion == Motion::similarity, search_ms},
                            detail::files_of({query}),
                            {members.warnings, sought.shape_warnings(), on_hits}, !hits.empty()),
          hits};
}

}  // namespace contourmatch::jobs
