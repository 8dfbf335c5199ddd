#ifndef dogip_results_vtu_output_h
#define dogip_results_vtu_output_h

#include <dogip/base/exceptions.h>
#include <dogip/coefficients/coefficient.h>

#include <deal.II/dofs/dof_handler.h>
#include <deal.II/fe/mapping.h>
#include <deal.II/lac/la_parallel_vector.h>

#include <map>
#include <string>

namespace DoGIP
{
  namespace internal
  {
    struct PiecewiseData;
  }

  /** Named fields at the nodes that may jump between cells, as compute_stress_fields() gives them.
   */
  using PiecewiseFields = std::shared_ptr<const internal::PiecewiseData>;

  /** What write_vtu() writes, by name. */
  template <int dim>
  struct OutputFields
  {
    /** Finite element functions. They need no ghost entries. With an FESystem, each has 1, dim or 6
     * entries per node. */
    std::map<std::string, const dealii::LinearAlgebra::distributed::Vector<double> *> functions =
      {};

    /** A vector per cell, by active_cell_index(). Only those of locally owned cells are read. */
    std::map<std::string, std::vector<dealii::Tensor<1, dim>>> cell_vectors = {};

    /** Functions with dim components at each DoF i of the DoFHandler, at the places i dim + c. */
    std::map<std::string, const dealii::LinearAlgebra::distributed::Vector<double> *>
      vector_functions = {};

    /**
     * For a domain with holes, Coefficients::material(). Cells without any are left out, and the
     * point field `solid` is 1 in the material and 0 in the rest of the cut cells.
     */
    Coefficient<dim> material = {};

    /** Where these jump, the file has a point for each side. They must stem from the same DoFs. */
    PiecewiseFields piecewise = {};

    /** A number per cell, by active_cell_index(). Only those of locally owned cells are read. */
    std::map<std::string, std::vector<double>> cell_scalars = {};
  };

  /**
   * Write one file for ParaView from all ranks, with the cells' materials and ranks. The cells are
   * VTK's Lagrange cells of the element's degree, so that the file holds the whole function and the
   * curved geometry; ParaView shows them when its "Nonlinear Subdivision Level" is above 1. DataOut
   * can do that on triangles only.
   *
   * An existing file is replaced only by a complete one. Collective.
   */
  template <int dim>
  void
  write_vtu(const std::string             &path,
            const dealii::Mapping<dim>    &mapping,
            const dealii::DoFHandler<dim> &dof_handler,
            const OutputFields<dim>       &fields);

  /** Throw now what write_vtu() would throw about the path after a long solve. Collective. */
  void
  check_output_path(const std::string &path, MPI_Comm communicator);
} // namespace DoGIP

#endif
