#ifndef dogip_problems_problem_h
#define dogip_problems_problem_h

#include <dogip/coefficients/region.h>
#include <dogip/fe/boundary_values.h>
#include <dogip/problems/group_map.h>
#include <dogip/results/groups.h>
#include <dogip/results/probes.h>
#include <dogip/results/vtu_output.h>
#include <dogip/solvers/solver.h>
#include <dogip/triangulation/mesh.h>

#include <deal.II/lac/vector.h>

// What HeatProblem and ElasticProblem have in common: in their statement, on one mesh, and in their
// results.

namespace DoGIP
{
  /** The part of a problem's statement that does not depend on its equation. */
  template <int dim>
  struct Problem
  {
    /** The region that the group "inside" names. The rest is "outside". A fitted mesh has these two
     * sides even without it. */
    Region<dim> inside = {};

    /** The points at which the solution is reported. */
    std::vector<dealii::Point<dim>> probes = {};

    /** The materials and groups of faces on which results are reported. Where a material and a face
     * share a name or a number, write "material 1" or "face 1". */
    std::vector<std::string> reports = {};
  };

  /** The kinds of messages that arise while a problem is solved. */
  enum class MessageKind
  {
    /** The step that begins now. */
    progress,
    /** How the input was understood where it left a choice, or how a cycle of refinement has ended.
     */
    note,
    /** The answer is in doubt, or the problem may not be the one that was meant. */
    warning
  };

  /** Takes messages as they arise. All ranks get the same ones. */
  using MessageHandler = std::function<void(MessageKind, const std::string &)>;

  /** How a problem is discretised and solved. */
  struct ProblemOptions
  {
    /** The polynomial degree of the elements. */
    unsigned int degree = 2;

    /** The form of the operator, and the tolerance of the integration. */
    OperatorOptions operator_options = {};

    /** The options of CG. Its max_imbalance is raised to what the mesh's geometry and the
     * integration can explain, up to 5 %. */
    SolverOptions solver_options = {};

    /** If set, it gets each message at once. The warnings are in the Result too. */
    MessageHandler on_message = {};
  };

  template <int dim>
  class DiscreteProblem;

  /** The part of a result that does not depend on the equation. All ranks have all of its figures.
   */
  template <int dim>
  struct Result
  {
    /** Write the solution with its fluxes or stresses for ParaView. Collective. */
    void
    write_vtu(const std::string &path) const;

    /** The mesh, the DoFs and the operator that the solution belongs to. A driver sets it. */
    std::shared_ptr<const DiscreteProblem<dim>> discrete;

    /** The temperature or the displacement. */
    dealii::LinearAlgebra::distributed::Vector<double> solution;

    /** The volume of the material. */
    double volume = 0;

    /** ∫ M∇u·∇u + c u², or ∫ σ:ε with the elastic part of the strain. */
    double energy = 0;

    /** The integral of each component of the solution. */
    std::vector<double> integral;

    /** The root of ∫ u·u. */
    double l2_norm = 0;

    /** How the solve went. */
    SolverReport solver_report;

    /** The seconds that the slowest rank took to set the problem and the solver up. A driver sets
     * them. */
    double setup_seconds = 0;

    /** Those that it took to run CG. */
    double solve_seconds = 0;

    /** What makes the answer doubtful. A run whose answer is right has none. */
    std::vector<std::string> warnings;

    /**
     * The estimated error of each locally owned cell in the energy norm, by active_cell_index(), if
     * the result comes from estimate() or solve_to_accuracy(). write_vtu() writes it as `error`.
     */
    dealii::Vector<float> cell_errors;
  };

  /**
   * A problem on one mesh at one degree: its DoFs, its operator and its right-hand side. Drivers
   * such as solve() are built on the derived classes, and so can a time loop of your own be. All
   * functions are collective.
   */
  template <int dim>
  class DiscreteProblem
  {
  public:
    /** The usual vector. */
    using VectorType = typename Operator<dim>::VectorType;

    virtual ~DiscreteProblem() = default;

    /** The operator of the derived class. */
    virtual const Operator<dim> &
    get_matrix() const = 0;

    /** Write a solution with its fluxes or stresses for ParaView. */
    void
    write_vtu(const std::string           &path,
              const VectorType            &solution,
              const dealii::Vector<float> &cell_errors = {}) const;

    /** Write some fields for ParaView, on the material of this problem. */
    void
    write_fields(const std::string           &path,
                 OutputFields<dim>            fields,
                 const dealii::Vector<float> &cell_errors = {}) const;

    /** The mesh, whose data this copy shares. */
    const Mesh<dim> mesh;

    /** The options as given, but with the imbalance that the solver may remove. */
    ProblemOptions options;

    /** The DoFs. For a displacement they are those of an FESystem. */
    dealii::DoFHandler<dim> dof_handler;

    /** The right-hand side, with the boundary values. */
    VectorType rhs;

    /** The worse of the integrations of the coefficients and of the loads. */
    IntegrationReport integration_report;

    /** The Dirichlet values of each component. */
    std::vector<BoundaryValues<dim>> fixed_values;

    /** The ids on which the condition or the support of each group acts. */
    std::map<std::string, std::set<dealii::types::boundary_id>> group_ids;

    /** The ids of each of Problem::reports. */
    std::map<std::string, ResultGroup> reported_groups;

    /** What the setup has found doubtful. */
    std::vector<std::string> warnings;

  protected:
    /** Start without DoFs. */
    DiscreteProblem(const Problem<dim>   &problem,
                    const Mesh<dim>      &mesh,
                    const ProblemOptions &options);

    /** A handler that passes messages on to the user's, and keeps the warnings. */
    MessageHandler
    message_handler();

    /** Number the DoFs of Lagrange elements with this number of components. */
    void
    distribute_dofs(unsigned int n_components);

    /** Find the probes, call compute_rhs(), and judge the integrations. @p material is 1 where the
     * operator has some. */
    void
    finish_setup(const Coefficient<dim>                   &material,
                 const std::vector<dealii::Point<dim>>    &points,
                 const std::function<IntegrationReport()> &compute_rhs);

    /** Fill in the figures and warnings that do not depend on the equation. */
    void
    evaluate_integrals(const VectorType   &solution,
                       const SolverReport &report,
                       Result<dim>        &result) const;

    /** The fields that write_vtu() shows. */
    virtual OutputFields<dim>
    output_fields(const VectorType &solution) const = 0;

    /** The places of Problem::probes. */
    std::optional<Probes<dim>> probes;

    /** It is 1 in the material and 0 in the holes, and absent if there are none. */
    Coefficient<dim> solid;
  };
} // namespace DoGIP

#endif
