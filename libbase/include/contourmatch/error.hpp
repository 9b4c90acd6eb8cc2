// The one family of exceptions that the libraries throw. A message gives the cause and, where there
// is one, the mend. It names options in backquotes, as in `min_area`.
#pragma once

#include <stdexcept>

namespace contourmatch {

class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// A shape, a picture or the content of a file cannot be used.
class InputError : public Error {
 public:
  using Error::Error;
};

/// An option is out of range, or has no meaning beside another.
class OptionError : public Error {
 public:
  using Error::Error;
};

/// The system could not read or write a file.
class FileError : public Error {
 public:
  using Error::Error;
};

}  // namespace contourmatch
