#include "problems/discrete_modes.h"

#include <iomanip>

#include "problems/density.h"
#include "problems/heat_system.h"
#include "solvers/eigen/eigenpairs.h"
#include "terms/reaction.h"

namespace DoGIP
{
  namespace internal
  {
    namespace
    {
      /** Takes the loads off a problem, and tells which it had. */
      class Unloader
      {
      public:
        template <typename... Values>
        void
        remove(GroupMap<Values> &...loads)
        {
          (note_if(!std::exchange(loads.entries, {}).empty(), loads.name), ...);
        }

        /** Set the loads on faces to zero. Their entries stay, since they shape a condition for
         * "all". */
        template <typename... Values>
        void
        zero(GroupMap<Values> &...loads)
        {
          const auto zero_all = [&](auto &load) {
            for (auto &entry : load.entries)
              {
                note_if(true, load.name);
                entry.value = {};
              }
          };
          (zero_all(loads), ...);
        }

        /** Set the value of a support to zero. */
        template <int dim>
        void
        zero_value(Coefficient<dim> &value, const std::string &name)
        {
          note_if(!std::exchange(value, {}).empty(), "the values of " + name);
        }

        void
        note_if(const bool is_ignored, const std::string &name)
        {
          if (is_ignored && list.find(name) == std::string::npos)
            append_to_list(list, name);
        }

        template <int dim>
        void
        finish(Problem<dim> &problem, const MessageHandler &on_message)
        {
          note_if(!std::exchange(problem.probes, {}).empty(), "probes");
          note_if(!std::exchange(problem.reports, {}).empty(), "reports");
          if (!list.empty())
            send(on_message, MessageKind::note,
                 "The modes are those of the body without loads, so this run ignores: ", list, '.');
        }

      private:
        std::string list;
      };

      template <int dim>
      ElasticProblem<dim>
      without_loads(ElasticProblem<dim> problem, const MessageHandler &on_message)
      {
        Unloader unloader;
        unloader.remove(problem.force, problem.temperature);
        unloader.zero(problem.traction, problem.pressure, problem.total_force);
        unloader.note_if(std::exchange(problem.gravity, {}).norm() > 0, "gravity");
        unloader.note_if(std::exchange(problem.temperature_on, nullptr) != nullptr,
                         "the thermal problem");
        problem.expansion.entries.clear();
        for (auto &support : problem.displacement.entries)
          for (std::optional<Coefficient<dim>> &value : support.value)
            if (value)
              unloader.zero_value(*value, problem.displacement.name);
        unloader.finish(problem, on_message);
        return problem;
      }

      template <int dim>
      HeatProblem<dim>
      without_loads(HeatProblem<dim> problem, const MessageHandler &on_message)
      {
        Unloader unloader;
        unloader.remove(problem.source, problem.power, problem.initial);
        unloader.zero(problem.neumann, problem.heat_flow);
        for (auto &entry : problem.dirichlet.entries)
          unloader.zero_value(entry.value, problem.dirichlet.name);
        for (auto &entry : problem.robin.entries)
          entry.value.ambient = {};
        unloader.finish(problem, on_message);
        return problem;
      }
    } // namespace

    template <int dim>
    DiscreteModes<dim>::DiscreteModes(const ModalProblem<dim> &problem,
                                      const Mesh<dim>         &mesh,
                                      const ProblemOptions    &options)
      : n_modes(problem.n_modes)
      , density_name(problem.body.index() == 0 ? "density" : "heat capacity")
    {
      if (const auto *const elastic = std::get_if<ElasticProblem<dim>>(&problem.body))
        {
          DOGIP_REQUIRE(!elastic->density.entries.empty(),
                        "Modes need a mass. Give the material its ", elastic->density.name, '.');
          body = std::make_shared<DiscreteElasticProblem<dim>>(
            without_loads(*elastic, options.on_message), mesh, options);
          density = density_of(*elastic, mesh, OperatorAccess::state(body->get_matrix())->holes);
          return;
        }
      const auto heat = std::make_shared<DiscreteHeatProblem<dim>>(
        without_loads(std::get<HeatProblem<dim>>(problem.body), options.on_message), mesh, options);
      const HeatData &data = HeatSystem<dim>::data_of(*heat);
      DOGIP_REQUIRE(data.dependence().pieces.empty() && Dependence({data.capacity}).pieces.empty(),
                    "Modes need a linear problem that does not change in time, but this one "
                    "radiates, or depends on u or on t.");
      const Holes &holes = OperatorAccess::state(heat->matrix)->holes;
      density            = holes.in_material(data.capacity);
      body               = heat;
    }

    template <int dim>
    ModalResult<dim>
    DiscreteModes<dim>::solve()
    {
      const auto      &stiffness = OperatorAccess::state(body->get_matrix());
      const DoFLayout &layout    = stiffness->layout();
      const auto       elapsed   = [&] { return seconds_since(start, layout.communicator()); };
      Terms            terms;
      terms.add<ReactionTerm>(density, density_name);
      mass = make_state<double>(stiffness->discretization, terms, body->options.operator_options);

      ModalResult<dim> result;
      result.setup_seconds = elapsed();
      Eigenpairs pairs = find_eigenpairs(stiffness, *mass, n_modes, body->options.solver_options);
      result.solve_seconds = elapsed() - result.setup_seconds;
      result.discrete      = body;
      result.warnings      = body->warnings;
      result.solver_report = pairs.report;
      result.solution      = pairs.vectors.back();
      result.energy        = pairs.values.back();
      result.eigenvalues   = pairs.values;
      result.modes         = std::move(pairs.vectors);
      for (const double value : result.eigenvalues)
        result.frequencies.push_back(std::sqrt(value) / (2 * dealii::numbers::PI));

      result.effective_masses.resize(n_modes);
      DistributedVector<double> translation(layout.partitioner), inertia(translation);
      for (unsigned int c = 0; c < layout.n_components; ++c)
        {
          for (std::uint32_t dof = 0; dof < layout.n_owned; ++dof)
            translation.local_element(dof) = dof % layout.n_components == c ? 1 : 0;
          mass->cell_operator.apply_plain(inertia.begin(), translation.begin(), Slots::plain);
          result.mass = inertia * translation;
          for (unsigned int j = 0; j < n_modes; ++j)
            result.effective_masses[j].push_back(std::pow(inertia * result.modes[j], 2));
        }
      return result;
    }

    template class DiscreteModes<2>;
    template class DiscreteModes<3>;
  } // namespace internal

  template <int dim>
  void
  ModalResult<dim>::write_vtu(const std::string &path) const
  {
    DOGIP_REQUIRE(this->discrete != nullptr,
                  "This result does not come from a driver such as solve().");
    OutputFields<dim> fields;
    // Leading zeros keep the modes in order.
    const int n_digits = std::to_string(modes.size()).size();
    for (std::size_t j = 0; j < modes.size(); ++j)
      fields
        .functions[internal::concatenate("mode_", std::setfill('0'), std::setw(n_digits), j + 1)] =
        &modes[j];
    this->discrete->write_fields(path, fields, this->cell_errors);
  }

  template struct ModalResult<2>;
  template struct ModalResult<3>;
} // namespace DoGIP
