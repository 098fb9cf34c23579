"""The register: customers, properties, installations, meters, readings and moves."""
