# The libraries and tools of conda-forge that build and test contourmatch on any system.
name: contourmatch
channels: [conda-forge, nodefaults]
dependencies:
  - cxx-compiler
  - cmake
  - ninja
  - catch2
  - cli11
  - eigen
  - fast_float
  - fmt
  - geos
  - giflib
  - libdeflate
  - libhwy
  - libjpeg-turbo
  - libopencv  # It includes the dnn module.
  - libpng
  - libtiff
  - libwebp-base
  - nlohmann_json
  - nlopt
  - pugixml
  - spdlog>=1.15  # Older builds carry a fmt of their own.
  - tbb-devel
  - yaml-cpp
  - zlib
