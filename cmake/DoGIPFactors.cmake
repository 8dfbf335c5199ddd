# Finds MUMPS and METIS, and wraps them in the target DoGIP::factors. The installed package includes
# this file too, since the library is static.

if(TARGET DoGIP::factors)
  return()
endif()

set(dogip_hints ${MUMPS_DIR} $ENV{MUMPS_DIR} ${METIS_DIR} $ENV{METIS_DIR})
find_path(DOGIP_MUMPS_INCLUDE_DIR dmumps_c.h HINTS ${dogip_hints} PATH_SUFFIXES include MUMPS)
find_library(DOGIP_MUMPS_LIBRARY dmumps HINTS ${dogip_hints} PATH_SUFFIXES lib)
find_path(DOGIP_METIS_INCLUDE_DIR metis.h HINTS ${dogip_hints} PATH_SUFFIXES include)
find_library(DOGIP_METIS_LIBRARY metis HINTS ${dogip_hints} PATH_SUFFIXES lib)
if(NOT (DOGIP_MUMPS_INCLUDE_DIR AND DOGIP_MUMPS_LIBRARY AND DOGIP_METIS_INCLUDE_DIR AND DOGIP_METIS_LIBRARY))
  message(FATAL_ERROR "DoGIP needs MUMPS 5.1 or later with MPI, and METIS 5. Install them (on Debian: "
    "libmumps-dev and libmetis-dev), or pass -DMUMPS_DIR=... and -DMETIS_DIR=....")
endif()

add_library(DoGIP::factors INTERFACE IMPORTED GLOBAL)
target_include_directories(DoGIP::factors INTERFACE ${DOGIP_MUMPS_INCLUDE_DIR} ${DOGIP_METIS_INCLUDE_DIR})
target_link_libraries(DoGIP::factors INTERFACE ${DOGIP_MUMPS_LIBRARY} ${DOGIP_METIS_LIBRARY})
