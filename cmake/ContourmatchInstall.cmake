# What `cmake --install` lays down: the component "command" to run, and "development" to build with.
include(CMakePackageConfigHelpers)

set(config_folder ${CMAKE_INSTALL_LIBDIR}/cmake/contourmatch)

# Each library is exported alone, so that finding one does not need the others' dependencies.
set(CONTOURMATCH_LIBRARIES)
foreach(library base distance matching contour jobs)
  if(TARGET contourmatch_${library})
    list(APPEND CONTOURMATCH_LIBRARIES ${library})
    install(TARGETS contourmatch_${library} EXPORT contourmatch_${library} COMPONENT development)
    install(DIRECTORY lib${library}/include/ TYPE INCLUDE COMPONENT development)
    install(EXPORT contourmatch_${library} NAMESPACE contourmatch:: DESTINATION ${config_folder}
            COMPONENT development)
  endif()
endforeach()

configure_file(cmake/contourmatchConfig.cmake.in contourmatchConfig.cmake @ONLY)
write_basic_package_version_file(contourmatchConfigVersion.cmake COMPATIBILITY SameMajorVersion)
file(GLOB find_modules cmake/Find*.cmake)
install(FILES ${PROJECT_BINARY_DIR}/contourmatchConfig.cmake
              ${PROJECT_BINARY_DIR}/contourmatchConfigVersion.cmake ${find_modules}
        DESTINATION ${config_folder} COMPONENT development)
install(FILES LICENSE RENAME copyright DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/libcontourmatch-dev
        COMPONENT development)

if(NOT TARGET contourmatch)
  return()
endif()

install(TARGETS contourmatch COMPONENT command)
install(FILES LICENSE RENAME copyright TYPE DOC COMPONENT command)
install(FILES README.md TYPE DOC COMPONENT command OPTIONAL)
install(DIRECTORY docs TYPE DOC COMPONENT command)

function(contourmatch_install_generated name folder)
  install(FILES ${PROJECT_BINARY_DIR}/generated/${name} DESTINATION ${folder} COMPONENT command)
endfunction()

if(NOT CMAKE_CROSSCOMPILING OR CMAKE_CROSSCOMPILING_EMULATOR)
  set(data ${CMAKE_INSTALL_DATADIR})
  contourmatch_install_generated(contourmatch.1 ${CMAKE_INSTALL_MANDIR}/man1)
  contourmatch_install_generated(contourmatch ${data}/bash-completion/completions)
  contourmatch_install_generated(_contourmatch ${data}/zsh/vendor-completions)
  contourmatch_install_generated(contourmatch.fish ${data}/fish/vendor_completions.d)
endif()
