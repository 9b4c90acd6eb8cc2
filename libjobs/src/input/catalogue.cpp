#include "input/catalogue.hpp"

#include "files/listing.hpp"
#include "gallery.hpp"
#include "support/parallel.hpp"

namespace contourmatch::jobs {
namespace {

/// One entry, or one file of a folder.
struct Slot {
  detail::ListedFile file;
  std::optional<Input> input;
  std::exception_ptr error;
};

void add_files(const std::vector<std::string>& paths, std::vector<Slot>& slots) {
  for (detail::ListedFile& file : detail::list_files(paths)) {
    slots.push_back({std::move(file)});
  }
}

void fill(Slot& slot, std::size_t index, const ReadOptions& options) try {
  const Input input = slot.input ? *slot.input : Input::read(slot.file.path, options);
  const detail::Operand& operand = detail::operand_of(input);
  detail::validate_for_search(
      operand.shape(), operand.name().empty() ? "shape " + std::to_string(index) + " of the gallery"
                                              : operand.name() + ": the shape");
  slot.input = operand.has_pixels() ? operand.without_pixels() : input;
} catch (const Error&) {
  slot.error = std::current_exception();
}

std::shared_ptr<const Catalogue::Data> filled(std::vector<Slot> slots, const ReadOptions& options,
                                              int threads, const Monitor& monitor) {
  constexpr std::size_t batch = 32;  // The monitor is called between batches, on this thread.
  detail::validate_threads(threads);
  for (std::size_t first = 0; first < slots.size(); first += batch) {
    if (monitor && !monitor({static_cast<double>(first) / static_cast<double>(slots.size())})) {
      slots.resize(first);
      break;
    }
    detail::parallel_for(std::min(batch, slots.size() - first), threads,
                         [&](std::size_t i) { fill(slots[first + i], first + i, options); });
  }

  auto data = std::make_shared<Catalogue::Data>();
  data->threads = threads;
  std::size_t doubtful = 0;
  for (const auto& [file, input, error] : slots) {
    if (!file.path.empty()) {
      data->files.push_back(file.path);
    }
    if (!error) {
      const detail::Operand& member = detail::operand_of(data->members.emplace_back(*input));
      doubtful += member.shape_warnings().empty() ? 0 : 1;
      data->pictures_axis =
          data->pictures_axis == YAxis::unknown ? member.facing() : data->pictures_axis;
      data->axes.insert(member.y_axis());
    } else if (file.is_stray) {
      data->warnings.push_back(Warning("left-out", "left out of the gallery, as it holds no shape")
                                   .about(detail::printable(file.path)));
    } else {
      data->errors.push_back(error);
    }
  }
  if (doubtful > 0) {
    data->warnings.emplace_back("doubtful-members",
                                "{} of the gallery gave warnings, which are shown with their hits",
                                std::vector{detail::counted(doubtful, "shape")});
  }
  return data;
}

}  // namespace

Catalogue::Catalogue(const std::vector<Entry>& entries, const ReadOptions& options, int threads,
                     const Monitor& monitor) {
  std::vector<Slot> slots;
  for (const Entry& entry : entries) {
    if (const auto* const path = std::get_if<std::filesystem::path>(&entry)) {
      add_files({path->string()}, slots);
    } else {
      slots.push_back({{}, std::get<Input>(entry)});
    }
  }
  data_ = filled(std::move(slots), options, threads, monitor);
}

Catalogue Catalogue::read(const std::vector<std::string>& paths, const ReadOptions& options,
                          int threads, const Monitor& monitor) {
  std::vector<Slot> slots;
  add_files(paths, slots);
  return Catalogue(filled(std::move(slots), options, threads, monitor));
}

const std::vector<Input>& Catalogue::members() const {
  return data_->members;
}

const std::vector<std::exception_ptr>& Catalogue::errors() const {
  return data_->errors;
}

const std::vector<std::string>& Catalogue::files() const {
  return data_->files;
}

const Warnings& Catalogue::warnings() const {
  return data_->warnings;
}

const Gallery& Catalogue::Data::gallery(YAxis facing) const {
  const bool turns_any = axes.contains(facing == YAxis::up ? YAxis::down : YAxis::up);
  return galleries_[static_cast<std::size_t>(turns_any ? facing : YAxis::unknown)].get([&] {
    std::vector<Shape> shapes;
    shapes.reserve(members.size());
    for (const Input& member : members) {
      shapes.push_back(detail::facing(member, facing).shape());
    }
    return Gallery(std::move(shapes), threads);
  });
}

}  // namespace contourmatch::jobs
