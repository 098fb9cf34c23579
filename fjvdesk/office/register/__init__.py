"""The register: customers, properties, installations, meters and readings."""
