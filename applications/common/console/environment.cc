#include "common/console/environment.h"

#include <dlfcn.h>

#include <algorithm>
#include <cstdlib>
#include <fstream>
#include <string>

namespace DoGIP::applications
{
  namespace
  {
    bool
    is_any_set(const std::initializer_list<const char *> variables)
    {
      return std::any_of(variables.begin(), variables.end(),
                         [](const char *name) { return std::getenv(name) != nullptr; });
    }

    /** Whether the user has a file of Open MPI's parameters, which variables would override. */
    bool
    has_parameter_file()
    {
      const char *const home = std::getenv("HOME");
      return is_any_set({"OMPI_MCA_mca_base_param_files", "OMPI_MCA_mca_param_files"}) ||
             (home != nullptr && std::ifstream(std::string(home) + "/.openmpi/mca-params.conf"));
    }
  } // namespace

  void
  spare_mpi_a_network()
  {
    const bool has_launcher = is_any_set({"OMPI_COMM_WORLD_SIZE", "PMIX_RANK", "PMI_RANK", "PMI_FD",
                                          "SLURM_STEP_ID", "ALPS_APP_PE", "FLUX_JOB_ID"});
    if (has_launcher || has_parameter_file())
      return;
    if (!is_any_set({"OMPI_MCA_ess", "OMPI_MCA_ess_singleton_isolated"}))
      setenv("OMPI_MCA_ess_singleton_isolated", "1", /*overwrite*/ 0);
    if (!is_any_set({"OMPI_MCA_pml", "OMPI_MCA_btl", "OMPI_MCA_mtl"}))
      {
        setenv("OMPI_MCA_pml", "ob1", /*overwrite*/ 0);
        setenv("OMPI_MCA_btl", "self", /*overwrite*/ 0);
      }
  }

  void
  limit_blas_threads()
  {
    // The system chooses the BLAS when a program is loaded, so it may be another one.
    void *const function = dlsym(RTLD_DEFAULT, "openblas_set_num_threads");
    if (function != nullptr && !is_any_set({"OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS"}))
      reinterpret_cast<void (*)(int)>(function)(1);
  }
} // namespace DoGIP::applications
