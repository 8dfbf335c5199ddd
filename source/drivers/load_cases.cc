#include <dogip/drivers/load_cases.h>

#include "coefficients/coefficient_access.h"
#include "drivers/steady_solve.h"

namespace DoGIP
{
  namespace internal
  {
    namespace
    {
      /** Whether two coefficients are copies of one, or the same number. */
      template <int dim>
      bool
      is_same(const Coefficient<dim> &a, const Coefficient<dim> &b)
      {
        const FieldPointer first       = CoefficientAccess::field(a),
                           second      = CoefficientAccess::field(b);
        const std::optional<Value> one = first->constant_value(), other = second->constant_value();
        return first == second || (one && other && !one->stiffness && !other->stiffness &&
                                   one->components == other->components);
      }

      template <int dim>
      bool
      is_same(const Convection<dim> &a, const Convection<dim> &b)
      {
        return is_same(a.transfer, b.transfer);
      }

      /** Whether two supports hold the same components. */
      template <typename Component, std::size_t n>
      bool
      is_same(const std::array<Component, n> &a, const std::array<Component, n> &b)
      {
        return std::equal(
          a.begin(), a.end(), b.begin(),
          [](const Component &x, const Component &y) { return x.has_value() == y.has_value(); });
      }

      void
      require_same(const bool is_alike, const std::string &what)
      {
        DOGIP_REQUIRE(
          is_alike, "It differs from the first case in ", what,
          ", which would change the operator. A case can change only loads and boundary values.");
      }

      /** Refuse a quantity unless it has entries for the same groups, for which are_alike(a, b)
       * holds. */
      template <typename Value, typename Function>
      void
      require_same(const GroupMap<Value> &first,
                   const GroupMap<Value> &other,
                   const Function        &are_alike)
      {
        const auto covers = [&](const GroupMap<Value> &a, const GroupMap<Value> &b) {
          for (const auto &entry : a.entries)
            require_same(
              std::any_of(b.entries.begin(), b.entries.end(),
                          [&](const auto &own) {
                            return own.group == entry.group && are_alike(own.value, entry.value);
                          }),
              concatenate(first.name, entry.group.empty() ? "" : " on '" + entry.group + "'"));
        };
        covers(other, first);
        covers(first, other);
      }

      constexpr auto have_same_values = [](const auto &a, const auto &b) { return is_same(a, b); };

      template <int dim>
      void
      require_same_operator(const HeatProblem<dim> &first, const HeatProblem<dim> &other)
      {
        require_same(first.diffusion, other.diffusion, have_same_values);
        require_same(first.reaction, other.reaction, have_same_values);
        require_same(first.robin, other.robin, have_same_values);
        require_same(first.dirichlet, other.dirichlet,
                     [](const auto & /*a*/, const auto & /*b*/) { return true; });
      }

      template <int dim>
      void
      require_same_operator(const ElasticProblem<dim> &first, const ElasticProblem<dim> &other)
      {
        require_same(first.young, other.young, have_same_values);
        require_same(first.poisson, other.poisson, have_same_values);
        require_same(first.stiffness, other.stiffness, have_same_values);
        require_same(first.displacement, other.displacement, have_same_values);
        require_same(first.sliding == other.sliding, "its sliding supports");
        require_same(first.plane == other.plane, "its plane model");
      }

      /** A condition for "all" leaves out the faces that a case names. */
      template <int dim>
      void
      require_same_faces(const HeatProblem<dim>     &problem,
                         const DiscreteProblem<dim> &first,
                         const DiscreteProblem<dim> &other)
      {
        for (const auto &entry : problem.robin.entries)
          require_same(first.group_ids.at(entry.group) == other.group_ids.at(entry.group),
                       "the faces that '" + entry.group + "' stands for");
      }

      /** The constraints of an elastic body are checked with its right-hand side. */
      template <int dim>
      void
      require_same_faces(const ElasticProblem<dim> & /*problem*/,
                         const DiscreteProblem<dim> & /*first*/,
                         const DiscreteProblem<dim> & /*other*/)
      {}

      /** Do some work, and put the name of a case before the cause of its failure. */
      void
      in_case(const std::string &name, const std::function<void()> &work)
      {
        const std::string start = "In the load case '" + name + "': ";
        try
          {
            work();
          }
        catch (const ExcInvalidInput &error)
          {
            throw ExcInvalidInput(start + error.cause);
          }
        catch (const ExcNoConvergence &error)
          {
            throw ExcNoConvergence(error.last_step, error.last_residual, start + error.cause);
          }
      }

      template <typename Discrete, typename Stated, int dim>
      std::vector<typename Discrete::ResultType>
      solve_cases(const LoadCases<Stated> &cases,
                  const Mesh<dim>         &mesh,
                  const ProblemOptions    &given)
      {
        for (const auto &entry : cases)
          in_case(entry.first, [&] { require_same_operator(cases.front().second, entry.second); });
        SteadySolves<Discrete, dim>                solves;
        std::vector<typename Discrete::ResultType> results;
        for (const auto &entry : cases)
          in_case(entry.first, [&] {
            ProblemOptions options = given;
            // Each case starts from the solutions before it, so many cost far less than as many
            // solves.
            options.solver_options.n_solves = std::sqrt(cases.size());
            options.on_message              = [handler = given.on_message, name = entry.first](
                                   const MessageKind kind, const std::string &text) {
              send(handler, kind, "In the load case '", name, "': ", text);
            };
            const std::shared_ptr<Discrete> discrete =
              solves.discretize(entry.second, mesh, options);
            require_same_faces(entry.second, *solves.first, *discrete);
            results.push_back(solves.solve(discrete, &entry == &cases.back()));
          });
        return results;
      }
    } // namespace
  }   // namespace internal

  template <int dim>
  std::vector<HeatResult<dim>>
  solve_load_cases(const LoadCases<HeatProblem<dim>> &cases,
                   const Mesh<dim>                   &mesh,
                   const ProblemOptions              &options)
  {
    return internal::solve_cases<DiscreteHeatProblem<dim>>(cases, mesh, options);
  }

  template <int dim>
  std::vector<ElasticResult<dim>>
  solve_load_cases(const LoadCases<ElasticProblem<dim>> &cases,
                   const Mesh<dim>                      &mesh,
                   const ProblemOptions                 &options)
  {
    return internal::solve_cases<DiscreteElasticProblem<dim>>(cases, mesh, options);
  }

  template std::vector<HeatResult<2>>
  solve_load_cases(const LoadCases<HeatProblem<2>> &, const Mesh<2> &, const ProblemOptions &);
  template std::vector<HeatResult<3>>
  solve_load_cases(const LoadCases<HeatProblem<3>> &, const Mesh<3> &, const ProblemOptions &);
  template std::vector<ElasticResult<2>>
  solve_load_cases(const LoadCases<ElasticProblem<2>> &, const Mesh<2> &, const ProblemOptions &);
  template std::vector<ElasticResult<3>>
  solve_load_cases(const LoadCases<ElasticProblem<3>> &, const Mesh<3> &, const ProblemOptions &);
} // namespace DoGIP
