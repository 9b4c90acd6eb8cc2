#include "files/listing.hpp"
#include "input/operand.hpp"
#include "support/parallel.hpp"

namespace contourmatch::jobs {

Kit Kit::read(const std::vector<std::string>& paths, const ReadOptions& options, int threads) {
  detail::validate_threads(threads);
  const std::vector<detail::ListedFile> files = detail::list_files(paths);
  std::vector<std::optional<Input>> models(files.size());
  std::vector<std::exception_ptr> errors(files.size());
  detail::parallel_for(files.size(), threads, [&](std::size_t i) {
    try {
      const Input model = Input::read(files[i].path, options);
      model.model();
      models[i] = model;
    } catch (const Error&) {
      errors[i] = std::current_exception();
    }
  });
  Kit kit;
  for (std::size_t i = 0; i < files.size(); ++i) {
    if (const std::optional<Input>& model = models[i]) {
      kit.models.push_back(*model);
    } else if (files[i].is_stray) {
      kit.warnings.push_back(Warning("left-out", "left out of the models, as it holds no shape")
                                 .about(printable(files[i].path)));
    } else {
      std::rethrow_exception(errors[i]);
    }
  }
  if (kit.models.empty() && !paths.empty()) {
    throw InputError(printable(paths[0]) +
                     ": the folder holds no model; put pictures or outline files in it");
  }
  return kit;
}

}  // namespace contourmatch::jobs
