#include "contourmatch/search.hpp"

#include <fmt/format.h>

#include <atomic>
#include <memory>

#include "cli/flags.hpp"
#include "command/commands.hpp"
#include "files/listing.hpp"
#include "gallery.hpp"
#include "input/paths.hpp"
#include "overlay/overlays.hpp"
#include "report/console.hpp"
#include "report/stopwatch.hpp"
#include "support/parallel.hpp"

namespace contourmatch::tools {
namespace {

struct SearchArguments {
  std::vector<std::string> queries;
  std::vector<std::string> gallery;
  SearchOptions options;
  Outputs outputs;
  Reader reader;
};

/// The files of a gallery that could be read, in the order of their listing.
struct Members {
  std::vector<Input> inputs;
  Status status = Status::result;
  Warnings warnings;
};

Members read_members(Reader& reader, const std::vector<detail::ListedFile>& files, int threads) {
  std::vector<Input> inputs(files.size());
  std::vector<std::string> errors(files.size());
  std::atomic<std::size_t> done = 0;
  ProgressLine progress;
  detail::parallel_for(files.size(), threads, [&](std::size_t i) {
    try {
      inputs[i] = reader.read(files[i].path, Side::second);
      detail::validate_for_search(inputs[i].shape, inputs[i].name() + ": the shape");
    } catch (const Error& error) {
      errors[i] = error.what();
    }
    progress.show(static_cast<double>(++done) / static_cast<double>(files.size()),
                  "reading the gallery");
  });

  Members members;
  std::size_t doubtful = 0;
  for (std::size_t i = 0; i < files.size(); ++i) {
    if (errors[i].empty()) {
      doubtful += inputs[i].warnings.empty() ? 0 : 1;
      std::ranges::for_each(inputs[i].warnings, log_detail);
      members.inputs.push_back(std::move(inputs[i]));
    } else if (files[i].is_stray) {
      members.warnings.raise(files[i].path + ": left out of the gallery, as it holds no shape");
      log_detail(errors[i]);
    } else {
      log_error(errors[i]);
      members.status = Status::error;
    }
  }
  if (doubtful > 0) {
    members.warnings.raise(counted(doubtful, "file") +
                           " of the gallery gave warnings; -v shows them");
  }
  return members;
}

/// The members' shapes, as they are and as they face a picture, each prepared when first needed.
class Galleries {
 public:
  Galleries(std::vector<Input>& members, int threads) : members_(members), threads_(threads) {}

  const Gallery& get(bool faces_picture) {
    const bool has_drawings = std::ranges::any_of(members_, &Input::has_y_up);
    std::optional<Gallery>& gallery = has_drawings && faces_picture ? turned_over_ : plain_;
    if (!gallery) {
      std::vector<Shape> shapes;
      shapes.reserve(members_.size());
      for (Input& member : members_) {
        shapes.push_back(has_drawings
                             ? Pose{.yy = faces_picture && member.has_y_up() ? -1.0 : 1.0} *
                                   member.shape
                             : std::move(member.shape));
      }
      gallery.emplace(std::move(shapes), threads_);
    }
    return *gallery;
  }

 private:
  std::vector<Input>& members_;
  int threads_;
  std::optional<Gallery> plain_;
  std::optional<Gallery> turned_over_;
};

Json search_json(const std::vector<Hit>& hits, const Input& query, const Members& members,
                 double search_ms) {
  std::vector<Json> results;
  Warnings warnings = members.warnings;
  warnings.include(query.warnings);
  for (const Hit& hit : hits) {
    const Input& member = members.inputs[hit.index];
    warnings.include(member.warnings);
    Json result = Json::object().add("path", member.path).add("value", hit.value);
    add_pose(result, hit.pose, query.options.pixel_size, member.options.pixel_size);
    results.push_back(std::move(result));
  }
  return Json::object()
      .add("query", query.path)
      .add("results", results)
      .add("timing_ms", timing_json(query.read_ms, query.extract_ms, "search", search_ms))
      .add("warnings", warnings.json());
}

std::string search_text(const std::vector<Hit>& hits, const Input& query,
                        const std::vector<Input>& members, bool shows_scale) {
  constexpr std::string_view layout = "{:>4} {:>12} {:>10}{}  {}{}\n";
  const Units units = units_of(query);
  std::string text =
      fmt::format("{}: the best {} of {}\n", query.name(), hits.size(), members.size());
  text += fmt::format(layout, "#", "rms", "turn", shows_scale ? "    scale" : "", "file", "");
  std::size_t rank = 0;
  for (const Hit& hit : hits) {
    text += fmt::format(layout, ++rank, units.length(hit.value), degrees(hit.pose.angle_deg()),
                        shows_scale ? fmt::format(" {:8.4g}", hit.pose.scale()) : "",
                        members[hit.index].name(), hit.pose.mirrored() ? " (mirrored)" : "");
  }
  return text;
}

std::vector<detail::ListedFile> list_gallery(const SearchArguments& arguments) {
  if (arguments.gallery.empty()) {
    throw OptionError("there is no gallery to search; name its files or folders with `in`");
  }
  if (!arguments.outputs.overlay.empty() && arguments.queries.size() > 1) {
    throw OptionError("`overlay` draws one query, and there are more; give one at a time");
  }
  std::vector<detail::ListedFile> files = detail::list_files(arguments.gallery);
  std::vector<std::string> paths(files.size());
  std::ranges::transform(files, paths.begin(), &detail::ListedFile::path);
  check_paths(arguments.reader.with_own_files(arguments.queries), paths, arguments.outputs);
  return files;
}

Status run_search(SearchArguments& arguments, const Common& common) {
  SearchOptions& options = arguments.options;
  options.threads = common.threads;
  Members members = read_members(arguments.reader, list_gallery(arguments), common.threads);
  if (members.inputs.empty()) {
    throw InputError(arguments.gallery[0] + ": the gallery holds no shape; give `in` another");
  }
  Galleries galleries(members.inputs, common.threads);
  const bool has_pictures = std::ranges::any_of(members.inputs, &Input::is_picture);

  const auto search_for = [&](Input query) {
    if (has_pictures) {
      query.face_picture();
    }
    const Gallery& gallery = galleries.get(has_pictures || query.is_picture);
    log_input(query);
    ProgressLine line;
    options.monitor = [&](const Progress& progress) {
      line.show(progress.done, "searching the gallery");
      return true;
    };
    Stopwatch stopwatch;
    const std::vector<Hit> hits = search(query.shape, gallery, options);
    const double search_ms = stopwatch.lap_ms();
    if (!arguments.outputs.overlay.empty()) {
      write_drawing(arguments.outputs.overlay, draw_search(query, gallery, members.inputs, hits));
    }
    print(common.json
              ? search_json(hits, query, members, search_ms).line()
              : search_text(hits, query, members.inputs, options.motion == Motion::similarity));
    return hits.empty() ? Status::negative : Status::result;
  };
  return std::max(members.status,
                  run_batch(arguments.reader, arguments.queries, Side::first, {}, search_for));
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
