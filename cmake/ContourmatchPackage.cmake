# `cpack` makes two Debian packages: contourmatch, and libcontourmatch-dev.
set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "the contourmatch authors")
set(CPACK_PACKAGE_DESCRIPTION "Matches outlines from pictures and files, and measures between them.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEB_COMPONENT_INSTALL ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)

set(CPACK_DEBIAN_COMMAND_PACKAGE_NAME contourmatch)
set(CPACK_DEBIAN_COMMAND_PACKAGE_SECTION graphics)
set(CPACK_DEBIAN_COMMAND_PACKAGE_SHLIBDEPS ON) # From what the program links to.

# The libraries are static, so a program that links them links all of these too.
file(STRINGS cmake/debian-packages.txt needed REGEX "^libraries:")
string(REGEX MATCHALL "[^ ;]+-dev" needed "${needed}")
if(NOT CONTOURMATCH_DNN)
  list(REMOVE_ITEM needed libopencv-dnn-dev)
endif()
list(JOIN needed ", " CPACK_DEBIAN_DEVELOPMENT_PACKAGE_DEPENDS)
set(CPACK_DEBIAN_DEVELOPMENT_PACKAGE_NAME libcontourmatch-dev)
set(CPACK_DEBIAN_DEVELOPMENT_PACKAGE_SECTION libdevel)

include(CPack)
