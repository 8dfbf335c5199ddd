#ifndef dogip_problems_heat_problem_h
#define dogip_problems_heat_problem_h

#include <dogip/coefficients/dependence.h>
#include <dogip/fe/boundary_values.h>
#include <dogip/problems/problem.h>

namespace DoGIP
{
  namespace internal
  {
    struct HeatData;
    struct HeatState;
    template <int dim>
    class HeatSystem;
  } // namespace internal

  /** The Robin condition M∇u·n = H (ambient - u). */
  template <int dim>
  struct Convection
  {
    /** The film coefficient H ≥ 0. */
    Coefficient<dim> transfer = {};

    /** The temperature of the fluid. */
    Coefficient<dim> ambient = {};
  };

  /** The condition M∇u·n = ε σ (ambient⁴ - u⁴), in absolute temperatures. */
  template <int dim>
  struct Radiation
  {
    /** The emissivity ε, from 0 to 1. */
    Coefficient<dim> emissivity = {};

    /** The temperature of the surroundings, on the scale of u. */
    Coefficient<dim> ambient = {};
  };

  /**
   * The problem C ∂u/∂t - ∇·(M∇u) + c u = f on a body, whatever its mesh. A face is insulated
   * without a condition. Inflow, convection and radiation on one face add up, and none goes with a
   * value of u. All data may be a function_of_time(), and all but temperatures a function_of_u().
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

    /** Radiation to the surroundings. */
    GroupMap<Radiation<dim>> radiation{"radiation"};

    /** The heat capacity C per volume. It is 1 where no entry applies, and holes have none. */
    GroupMap<Coefficient<dim>> capacity{"capacity"};

    /** u at t = 0, or the first guess for a steady problem that is not linear. */
    GroupMap<Coefficient<dim>> initial{"initial"};

    /** The absolute zero on the scale of u, such as -273.15. Without it that is 0, and temperatures
     * that look like degrees Celsius get a warning. */
    std::optional<double> absolute_zero = {};

    /** The constant σ of radiation, by default in W/(m² K⁴). */
    double stefan_boltzmann = 5.670374419e-8;

    /** A power, which is spread evenly over the material of its group. It may depend on the time
     * alone. Its entries add up, and add to the source. */
    GroupMap<Coefficient<dim>> power{"power"};

    /** A power that flows in, which is spread evenly over the material on a group of faces. It may
     * depend on the time alone. */
    GroupMap<Coefficient<dim>> heat_flow{"heat-flow"};
  };

  /** The solution of a HeatProblem, and its figures. */
  template <int dim>
  struct HeatResult : Result<dim>
  {
    /** The solution as a coefficient on the same triangulation, such as for
     * ElasticProblem::temperature_on. Collective. */
    Coefficient<dim>
    temperature() const;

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

    /** How often a nonlinear problem was linearised. It is zero for a linear one. */
    unsigned int n_nonlinear_iterations = 0;
  };

  /** A HeatProblem on one mesh, at t = 0 and linearised at its first guess. A driver leaves it at
   * the end time, and linearised at the solution. It keeps what it needs of its arguments. */
  template <int dim>
  class DiscreteHeatProblem : public DiscreteProblem<dim>
  {
  public:
    /** The usual vector. */
    using VectorType = typename DiscreteProblem<dim>::VectorType;

    /** The type of its figures. */
    using ResultType = HeatResult<dim>;

    /**
     * Number the DoFs, and compute the operator and the right-hand side.
     * If @p other_case is given, its operator is shared. It must be a problem on the same mesh
     * that differs in its loads alone, as solve_load_cases() checks.
     */
    DiscreteHeatProblem(const HeatProblem<dim>    &problem,
                        const Mesh<dim>           &mesh,
                        const ProblemOptions      &options    = {},
                        const DiscreteHeatProblem *other_case = nullptr);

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

    /** Take the loads and the boundary values of a state. */
    void
    set_data(const internal::HeatState &state);

    std::shared_ptr<const internal::HeatData> data;
    Load<dim>                                 load;
    /** The reaction that the linearisation of the source has added. */
    Coefficient<dim> damping;
    /** In time, ∫ C ∂u/∂t φ_i. */
    VectorType   storage;
    unsigned int n_nonlinear_iterations = 0;

    friend class internal::HeatSystem<dim>;
  };
} // namespace DoGIP

#endif
