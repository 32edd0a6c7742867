Feature: Patients

  Scenario: A step of our own passes
    When I send GET "Patient/main"
    Then the patient is female

  Scenario: A step of our own fails
    When I send GET "Patient/main"
    Then the patient is male
