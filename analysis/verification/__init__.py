"""Problems with known answers, for either engine."""
