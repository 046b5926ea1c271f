"""Following every laboratory on a broker, from MQTT alone."""
