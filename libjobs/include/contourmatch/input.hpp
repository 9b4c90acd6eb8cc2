// What a job is given: a file, pixels or a shape, with the options that say how to read it.
#pragma once

#include <exception>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "contourmatch/files.hpp"
#include "contourmatch/model.hpp"
#include "contourmatch/warning.hpp"

namespace contourmatch {
struct Internals;
}

namespace contourmatch::jobs {

/// A file's name is any bytes. Here those that are not UTF-8, that a terminal would obey or that
/// XML would refuse become U+FFFD, as they do in warnings, text and overlays.
std::string printable(std::string_view bytes);

/// Each applies only to an input of its kind.
struct ReadOptions {
  ExtractOptions picture;
  OutlineOptions outline;
  Warnings warnings;  ///< On the options themselves, as from a hint's file. Pictures inherit them.
};

/// Where a shape came from, as far as that bears on units, flips and advice.
struct Provenance {
  std::string name;  ///< A file's path, or whatever else messages are to begin with.
  Point pixel_size{1, 1};
  std::optional<Foreground> foreground;  ///< Is set if it came from a picture.
  /// As a DXF drawing has, or a picture of a mirrored plane. A shape is turned over to meet a
  /// picture whose y points the other way.
  bool has_y_up = false;
  Warnings warnings;
  bool has_unit = false;    ///< It is in a unit of length, by its drawing, camera or pixel size.
  bool has_y_down = false;  ///< As an SVG drawing has. A picture needs no telling.
};

/// It derives its shape and its model once, when they are first needed. Immutable, cheap to copy,
/// safe to share between threads. Errors and warnings begin with its name.
class Input {
 public:
  enum class Kind {
    picture,
    drawing,     ///< DXF or SVG.
    point_list,  ///< Bare points, which were read as `points_as` says.
    outline,     ///< Any other shape.
  };

  /// A picture or an outline file, or standard input for "-".
  static Input read(const std::filesystem::path& path, const ReadOptions& options = {});
  /// The content of such a file.
  static Input parse(std::string bytes, const ReadOptions& options = {}, std::string name = {});
  /// Bare lists of points, which fill even-odd if they are rings.
  static Input from_lists(std::vector<Path> lists, const OutlineOptions& options = {});
  /// The pixels are not copied, and must stay as they are while this or a report is in use.
  Input(const cv::Mat& pixels, const ExtractOptions& options = {}, std::string name = {});
  Input(Shape shape, Provenance provenance = {});

  Kind kind() const;
  /// As in `provenance`, which would first find a picture's silhouette.
  const std::string& name() const;
  Point pixel_size() const;
  /// Empty for an outline. For a mask with a palette, these are its indices.
  const cv::Mat& pixels() const;
  /// The bytes of its file, if `teach` saved that, and else none.
  const std::string& saved_model() const;
  /// Those from reading it.
  const Warnings& warnings() const;
  /// The outline, or a picture's silhouette. A blank picture is an InputError.
  const Shape& shape() const;
  /// With the warnings from reading and from finding `shape`.
  Provenance provenance() const;
  /// What `find` seeks: taught from the pixels if there are any, and else prepared from the shape.
  const Model& model() const;
  /// The same input, whose `shape` is its model's. A crop with edges and no silhouette then has
  /// one.
  Input taught() const;
  /// How a shape in its coordinates is to be written. Any unit is taken to be millimetres.
  WriteOptions write_options() const;

  class Data;
  explicit Input(std::shared_ptr<const Data> data) : data_(std::move(data)) {}

 private:
  friend struct contourmatch::Internals;
  std::shared_ptr<const Data> data_;
};

/// The inputs that one path holds. Standard input, a pipe or a file of motion JPEG may hold any
/// number of PNM, PNG or JPEG frames, back to back; anything else is one input. For one thread.
class Frames {
 public:
  explicit Frames(const std::filesystem::path& path, const ReadOptions& options = {});

  /// The next one as soon as it is whole, or none at the end. An error names the frame. One in
  /// the stream itself ends it.
  std::optional<Input> next();

 private:
  struct Data;
  std::shared_ptr<Data> data_;
};

/// The models that one `find` seeks.
struct Kit {
  std::vector<Input> models;
  Warnings warnings;  ///< On files that were left out.

  /// Reads and teaches files, and all that lie in folders, as a Catalogue lists them. A model that
  /// cannot be used is an error, as its parts would be missed.
  static Kit read(const std::vector<std::string>& paths, const ReadOptions& options = {},
                  int threads = 0);
};

/// The inputs of a gallery, prepared once for many searches. Their pixels are not kept. Immutable,
/// cheap to copy, safe to share between threads.
class Catalogue {
 public:
  /// An input, a file, or a folder, which is read to any depth, less its hidden files.
  using Entry = std::variant<Input, std::filesystem::path>;

  /// An entry that cannot be used is left out, and its error is kept. That is only a warning for a
  /// file in a folder whose name promises no shape. If `monitor` cancels, the rest is left out.
  explicit Catalogue(const std::vector<Entry>& entries, const ReadOptions& options = {},
                     int threads = 0, const Monitor& monitor = {});

  /// The same for files and folders alone, but a file that they name twice is taken once.
  static Catalogue read(const std::vector<std::string>& paths, const ReadOptions& options = {},
                        int threads = 0, const Monitor& monitor = {});

  const std::vector<Input>& members() const;
  const std::vector<std::exception_ptr>& errors() const;
  const Warnings& warnings() const;

  /// The paths of all the files that were tried.
  const std::vector<std::string>& files() const;

  class Data;
  explicit Catalogue(std::shared_ptr<const Data> data) : data_(std::move(data)) {}

 private:
  friend struct contourmatch::Internals;
  std::shared_ptr<const Data> data_;
};

}  // namespace contourmatch::jobs
