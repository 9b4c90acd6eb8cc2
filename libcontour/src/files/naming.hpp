#pragma once

#include <filesystem>
#include <new>
#include <opencv2/core.hpp>
#include <string>

#include "contourmatch/error.hpp"

namespace contourmatch::detail {

/// Runs `work`, and puts the file's name before the message of any error.
template <typename Work>
auto naming(const std::filesystem::path& path, Work work) {
  const std::string name = (path == "-" ? "standard input" : path.string()) + ": ";
  try {
    return work();
  } catch (const InputError& error) {
    throw InputError(name + error.what());
  } catch (const OptionError& error) {
    throw OptionError(name + error.what());
  } catch (const FileError& error) {
    throw FileError(name + error.what());
  } catch (const std::bad_alloc&) {
    throw FileError(name + "needs more memory than is free");
  } catch (const cv::Exception& error) {
    throw FileError(name + error.err);
  }
}

}  // namespace contourmatch::detail
