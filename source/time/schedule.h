#ifndef dogip_internal_time_schedule_h
#define dogip_internal_time_schedule_h

#include <dogip/drivers/transient.h>

namespace DoGIP::internal
{
  /** A time at which a step must end. */
  struct Stop
  {
    double time;
    bool   is_reported;
  };

  /**
   * The reported times after t = 0 and the breakpoints before the end, in rising order.
   * @throws ExcInvalidInput if the options make no sense.
   */
  std::vector<Stop>
  make_schedule(const TimeOptions &options, std::vector<double> breakpoints);

  /** Chooses the steps. Each new length costs a new matrix, so a length is kept until a change
   * gains much. */
  class StepControl
  {
  public:
    /** @param fixed_step The length of all steps, or zero. */
    explicit StepControl(const double fixed_step)
      : length(fixed_step > 0 ? fixed_step : HUGE_VAL)
    {}

    /** The end of the next step. The steps up to the @p stop are of equal length. */
    double
    next_time(double now, double stop) const;

    /** Judge a step by the ratio of its error to what is allowed, which is infinite if it failed.
     * Returns whether it stands. */
    bool
    accepts(double step, double error_ratio);

  private:
    double length;
    /** The length and the error of the last step, if that was rejected. */
    std::optional<std::pair<double, double>> rejected;
  };
} // namespace DoGIP::internal

#endif
