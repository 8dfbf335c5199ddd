#ifndef dogip_problems_heat_problem_h
#define dogip_problems_heat_problem_h

#include <dogip/fe/boundary_values.h>
#include <dogip/problems/problem.h>

namespace DoGIP
{
  /** The Robin condition M∇u·n = H (ambient - u). */
  template <int dim>
  struct Convection
  {
    /** The film coefficient H ≥ 0. */
    Coefficient<dim> transfer = {};

    /** The temperature of the fluid. */
    Coefficient<dim> ambient = {};
  };

  /**
   * The problem -∇·(M∇u) + c u = f on a body, whatever its mesh. A face has at most one condition,
   * and is insulated without one.
   * @code
   * DoGIP::HeatProblem<3> sink;
   * sink.diffusion       = 200.;
   * sink.neumann["chip"] = 1.5e5;
   * sink.robin["air"]    = {50., 20.};
   * const auto result    = DoGIP::solve(sink, DoGIP::read_mesh<3>("sink.msh", communicator));
   * @endcode
   */
  template <int dim>
  struct HeatProblem : Problem<dim>
  {
    /** M on a mesh of the body, as homogenize() takes it. */
    Coefficient<dim>
    diffusion_on(const Mesh<dim> &mesh, const MessageHandler &on_message = {}) const;

    /** The conductivity M, a scalar or a tensor. It is 1 where no entry applies. Without a
     * reaction, 0 is a hole. */
    GroupMap<Coefficient<dim>> diffusion{"diffusion"};

    /** c ≥ 0. */
    GroupMap<Coefficient<dim>> reaction{"reaction"};

    /** The power f per volume. */
    GroupMap<Coefficient<dim>> source{"source"};

    /** The value of u on groups of faces, lines or points. */
    GroupMap<Coefficient<dim>> dirichlet{"dirichlet"};

    /** The inflow M∇u·n per area. */
    GroupMap<Coefficient<dim>> neumann{"neumann"};

    /** Convection to a fluid. */
    GroupMap<Convection<dim>> robin{"robin"};
  };

  /** The solution of a HeatProblem, and its figures. */
  template <int dim>
  struct HeatResult : Result<dim>
  {
    /** The solution at one of Problem::probes. */
    struct Probe
    {
      /** The value there. */
      double u;

      /** The flux -M∇u there. */
      dealii::Tensor<1, dim> flux;
    };

    /** The solution on one of Problem::reports. */
    struct Group
    {
      /** The volume or the area of its material. */
      double measure;

      /** The mean value on it. */
      double u_mean;

      /** The least value on it. */
      double u_min;

      /** The greatest value on it. */
      double u_max;
    };

    /** The least value in the material, also between the nodes. */
    double u_min = 0;

    /** The greatest such value. */
    double u_max = 0;

    /** The inflow through each group that has a condition. */
    std::map<std::string, double> fluxes;

    /** The inflow through all of them, where groups that overlap count once. */
    double net_flux = 0;

    /** The solution at each probe. */
    std::vector<Probe> probes;

    /** The solution on each reported group. */
    std::map<std::string, Group> groups;
  };

  /** A HeatProblem on one mesh. It keeps what it needs of its arguments. */
  template <int dim>
  class DiscreteHeatProblem : public DiscreteProblem<dim>
  {
  public:
    /** The usual vector. */
    using VectorType = typename DiscreteProblem<dim>::VectorType;

    /** The type of its figures. */
    using ResultType = HeatResult<dim>;

    /** Number the DoFs, and compute the operator and the right-hand side. */
    DiscreteHeatProblem(const HeatProblem<dim> &problem,
                        const Mesh<dim>        &mesh,
                        const ProblemOptions   &options = {});

    /** The member `matrix`, for code that knows the base class only. */
    const Operator<dim> &
    get_matrix() const override
    {
      return matrix;
    }

    /** The figures of a solution that a Solver has returned with this @p report. */
    HeatResult<dim>
    evaluate(const VectorType &solution, const SolverReport &report) const;

    /** The operator. */
    Operator<dim> matrix;

  private:
    OutputFields<dim>
    output_fields(const VectorType &solution) const override;

    Load<dim> load;
  };
} // namespace DoGIP

#endif
