# A project of its own. Copy this folder anywhere, and configure it with either
#
#   -DCMAKE_PREFIX_PATH=/where/DoGIP/is/installed     (nothing, for the Debian package), or
#   -DDOGIP_GIT_URL=/where/its/repository/is          (which builds DoGIP along with it).
cmake_minimum_required(VERSION 3.21)
project(DoGIPTutorial C CXX)

if(DOGIP_GIT_URL)
  include(FetchContent)
  FetchContent_Declare(DoGIP GIT_REPOSITORY ${DOGIP_GIT_URL} GIT_TAG main)
  FetchContent_MakeAvailable(DoGIP)
else()
  find_package(DoGIP REQUIRED)
endif()

foreach(step poisson heat inclusion beam adaptive newton topology)
  add_executable(${step} ${step}.cc)
  target_link_libraries(${step} DoGIP::dogip)
endforeach()
