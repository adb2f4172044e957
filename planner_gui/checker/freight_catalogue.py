"""The rules of the three freight planners, as code, title and when each is found. `catalogue.RULES` lists them."""

FREIGHT_RULES = {
    "Continuous moves": (
        ("demand.short", "Demand not moved", "Fewer cases of a product are moved on a lane than are asked for."),
        ("demand.excess", "More than asked for", "More cases are moved than are asked for."),
        ("trip.overfull", "Trip too full", "The cases take more room than the vehicle, or the two of a double, have."),
        ("trip.jump", "Wrong place", "A trip starts away from where the last ended, or the day away from home."),
        ("trip.early", "Too early", "Loading, leaving or unloading starts before what comes ahead of it has ended."),
        ("trip.barred", "Site or road barred", "The vehicle may not be at the site, or no way is open to it."),
        ("vehicle.hours", "Outside working hours", "The day is not within the vehicle's workFrom to workTo."),
        (
            "vehicle.hooking",
            "Cannot be a double",
            "A vehicle is in two rigs, or is hooked to one of another home, or is not doubleable.",
        ),
    ),
    "Shipments": (
        ("shipment.missing", "Not carried", "A shipment, or a part of it, does not reach its destination."),
        ("shipment.broken", "Broken journey", "Its legs do not form one way that is allowed, or it is carried twice."),
        ("shipment.early", "Too early", "It leaves, or is handled, before it is there or its window opens."),
        ("shipment.late", "Too late", "It arrives after its due day, or is handled after its window closes."),
        ("truck.overweight", "Truck overloaded", "A truck holds more than its payload."),
    ),
    "Consolidation": (
        ("shipment.wait", "Waits too long", "It waits longer than it may at a factory or a consolidation point."),
        ("lane.none", "No rate", "The lane has no rate, or the waybill is heavier than its tariff goes."),
        (
            "waybill.mixed",
            "Not one waybill",
            "A waybill holds shipments of several factories or customers, or that came on different trucks.",
        ),
    ),
    "Milk runs": (
        ("truck.fleet", "Too many trucks", "More trucks of a model are used than there are."),
        ("truck.hours", "Back too late", "A truck is not back by its workTo."),
        ("truck.too-long", "Truck too long", "A truck is longer than the site's maxLength."),
        ("truck.cities", "Cities mixed", "A truck collects in two cities, where mixCities is N."),
        (
            "stop.unreachable",
            "Cannot be there",
            "No road leads to a stop, or its start is before the truck can be there.",
        ),
        ("stop.order", "Stop out of order", "A site that must be first, or last, is not."),
        ("stop.visits", "Too many visits", "A site has more visits than its maxVisits."),
        ("stow.bins", "Bins not stowed", "The columns of a shipment do not hold its bins."),
        (
            "stow.stack",
            "Column too high",
            "A column is above its maxStack or the truck's height, or is turned where it may not be.",
        ),
        ("stow.outside", "Off the floor", "A column is not within the truck's floor."),
        ("stow.overlap", "Columns overlap", "Two columns that are aboard together share floor."),
        ("stow.blocked", "Column blocked", "A column cannot slide on or off past those that stay."),
    ),
}
