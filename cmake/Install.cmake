# The component "development" is the client library, and "programs" is the rest.
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

set(libraries client service_proto query_proto model_proto)
foreach(library IN LISTS libraries)
  set_target_properties(weft_${library} PROPERTIES EXPORT_NAME ${library})
endforeach()
list(TRANSFORM libraries PREPEND weft_)
install(TARGETS ${libraries} EXPORT weftTargets COMPONENT development
        INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
# weft.pb.h describes the service, and is no part of the library.
install(DIRECTORY client/include/weft ${PROJECT_BINARY_DIR}/proto/weft TYPE INCLUDE
        COMPONENT development FILES_MATCHING PATTERN *.h PATTERN weft.pb.h EXCLUDE)

set(config_folder ${CMAKE_INSTALL_LIBDIR}/cmake/weft)
write_basic_package_version_file(weftConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(EXPORT weftTargets NAMESPACE weft:: DESTINATION ${config_folder} COMPONENT development)
install(FILES cmake/weftConfig.cmake ${PROJECT_BINARY_DIR}/weftConfigVersion.cmake
        DESTINATION ${config_folder} COMPONENT development)

if(NOT WEFT_BUILD_SERVER)
  return()
endif()

set(man_page_script ${PROJECT_SOURCE_DIR}/deploy/package/man-page.sh)
foreach(program IN ITEMS weft weftd)
  set(page ${PROJECT_BINARY_DIR}/${program}.1.gz)
  add_custom_command(OUTPUT ${page} COMMAND ${man_page_script} $<TARGET_FILE:${program}> ${page}
                     DEPENDS ${program} ${man_page_script} VERBATIM)
  list(APPEND man_pages ${page})
  install(FILES deploy/package/completion.bash RENAME ${program} COMPONENT programs
          DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
endforeach()
add_custom_target(weft_man_pages ALL DEPENDS ${man_pages})

install(TARGETS weft weftd COMPONENT programs)
install(FILES ${man_pages} DESTINATION ${CMAKE_INSTALL_MANDIR}/man1 COMPONENT programs)
install(DIRECTORY proto/weft DESTINATION ${CMAKE_INSTALL_DATADIR}/weft/proto COMPONENT programs)
install(DIRECTORY docs/ TYPE DOC COMPONENT programs)
install(FILES deploy/package/weftd.service DESTINATION lib/systemd/system COMPONENT programs)
