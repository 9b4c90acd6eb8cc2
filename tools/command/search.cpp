#include <memory>

#include "cli/flags.hpp"
#include "command/commands.hpp"
#include "report/console.hpp"

namespace contourmatch::tools {
namespace {

struct SearchArguments {
  std::vector<std::string> queries;
  std::vector<std::string> gallery;
  SearchOptions options;
  Outputs outputs;
  Reader reader;
};

void log_errors(const jobs::Catalogue& catalogue) {
  for (const std::exception_ptr& thrown : catalogue.errors()) {
    try {
      std::rethrow_exception(thrown);
    } catch (const Error& error) {
      log_error(error.what());
    }
  }
}

Status run_search(SearchArguments& arguments, const Common& common) {
  if (arguments.gallery.empty()) {
    throw OptionError("there is no gallery to search; name its files or folders with `in`");
  }
  if (!arguments.outputs.overlay.empty() && arguments.queries.size() > 1) {
    throw OptionError("`overlay` draws one query, and there are more; give one at a time");
  }
  check_paths(arguments.reader.with_own_files(arguments.queries), arguments.gallery,
              arguments.outputs);
  const jobs::Catalogue catalogue =
      arguments.reader.read_catalogue(arguments.gallery, common.threads);
  log_errors(catalogue);
  if (catalogue.members().empty()) {
    throw InputError(arguments.gallery[0] + ": the gallery holds no shape; give `in` another");
  }
  SearchOptions& options = arguments.options;
  options.threads = common.threads;
  Presenter present(common, arguments.outputs.overlay);
  const Status status =
      run_batch(arguments.reader, arguments.queries, Side::first, [&](const jobs::Input& query) {
        ProgressLine line;
        options.monitor = [&](const Progress& progress) {
          line.show(progress.done, "searching the gallery");
          return true;
        };
        return present(jobs::search(query, catalogue, options));
      });
  return catalogue.errors().empty() ? status : Status::error;
}

std::vector<Flag> search_flags(SearchArguments& arguments) {
  SearchOptions& options = arguments.options;
  return {
      flag("in", "FILE_OR_FOLDER...", arguments.gallery,
           "The gallery. Folders are read to any depth, less hidden files"),
      flag("top", "N", options.top, "How many to give for each query. The default is 10"),
      flag("motion", "rigid|similarity|translation", options.motion,
           "Turn and shift; scale too; shift only"),
      flag("partial", options.partial, "The query is only a piece of the outline that is sought"),
      flag("mirror", options.mirror, "Also allow mirror images"),
      flag("overlay", "FILE", arguments.outputs.overlay,
           "Draw a contact sheet of the best, as PNG or SVG"),
  };
}

}  // namespace

Subcommand search_command(const Common& common) {
  const auto arguments = std::make_shared<SearchArguments>();
  return {.name = "search",
          .summary = "Rank a gallery of shapes by their distance to a query, after alignment",
          .usage = "QUERY... --in FILE_OR_FOLDER...",
          .operands = {{"QUERY...", "Pictures or outline files to look for", &arguments->queries}},
          .groups = with_reader_flags(search_flags(*arguments), arguments->reader,
                                      "The first is each QUERY, the second the gallery."),
          .examples = {{"Which part is this?", "a.png --in catalogue --top 5 --overlay best.png"},
                       {"Similar silhouettes, of any size and either hand",
                        "a.png --in catalogue --motion similarity --mirror --no-holes"}},
          .run = [arguments, &common] { return run_search(*arguments, common); }};
}

}  // namespace contourmatch::tools
