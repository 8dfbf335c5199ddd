#include "common/options/load_mesh.h"
#include "common/options/fit_settings.h"

#include "common/console/console.h"
#include "common/console/messages.h"
#include "common/options/limits.h"

namespace DoGIP::applications
{
  namespace
  {
    template <int dim>
    Mesh<dim>
    generate_mesh(const std::string   &name,
                  const ProblemSize   &size,
                  const FitOptions<3> &fit,
                  MPI_Comm             communicator)
    {
      const std::string count     = name.substr(name.find(':') + 1);
      const bool        is_number = !count.empty() && count.size() < 100 &&
                             count.find_first_not_of("0123456789") == std::string::npos;
      DOGIP_REQUIRE(is_number && std::stod(count) >= 1, "--mesh ", name,
                    " needs a positive whole number of intervals after the colon.");
      check_size(dim, n_box_cells(dim, std::stod(count)), size);
      return make_box_mesh<dim>(std::stoul(count), communicator, 0, in_dimension<dim>(fit));
    }
  } // namespace

  AnyMesh
  load_mesh(const std::string   &name,
            const ProblemSize   &size,
            const CellOrder      order,
            const FitOptions<3> &fit,
            const std::string   &material_array,
            MPI_Comm             communicator)
  {
    if (name.rfind("square:", 0) == 0)
      return generate_mesh<2>(name, size, fit, communicator);
    if (name.rfind("cube:", 0) == 0)
      return generate_mesh<3>(name, size, fit, communicator);
    AnyMesh mesh = read_mesh(name, communicator, order, fit, material_array);
    std::visit(
      [&](const auto &read) {
        check_size(read.triangulation->dimension, read.triangulation->n_global_active_cells(),
                   size);
        std::for_each(read.notes.begin(), read.notes.end(), note);
        std::for_each(read.warnings.begin(), read.warnings.end(), warn);
      },
      mesh);
    return mesh;
  }
} // namespace DoGIP::applications
