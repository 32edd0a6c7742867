@source
Feature: Reading an encounter
  A client reads an encounter by its id. NCare keeps no earlier versions.

  Source: NCare, "Encounter", REST API

  @NC-READ-01 @must
  Scenario: An encounter can be read by its id
    Fix: Answer GET [base]/Encounter/[id] with 200 and that encounter.

    When an NCare client reads one of the patient's encounters
    Then the status is 200
    And the answer is that NCare encounter

  @NC-READ-02 @must
  Scenario: A read is answered in FHIR JSON and UTF-8
    Source: FHIR STU3, "RESTful API", content types and encodings
    Fix: Send Content-Type: application/fhir+json, and encode the body as UTF-8.

    When an NCare client reads one of the patient's encounters
    Then each successful answer has Content-Type "application/fhir+json"
    And each successful answer is a FHIR resource in JSON and UTF-8

  @NC-READ-03 @must
  Scenario: Reading an encounter that does not exist is refused
    Source: FHIR STU3, "RESTful API", read
    Fix: Answer 404 for an id that no encounter has.

    When an NCare client reads an encounter that does not exist
    Then the status is a client error

  @NC-READ-04 @should
  Scenario: An encounter that does not exist gives 404, with an explanation
    Source: FHIR STU3, "RESTful API", read

    When an NCare client reads an encounter that does not exist
    Then the status is 404
    And the refusal is explained in an OperationOutcome

  @NC-READ-05 @must
  Scenario: The version in a request is ignored
    Fix: Answer GET [base]/Encounter/[id]/_history/[version] as a plain read, whatever the version.

    Then asking for version "1" of one of the patient's encounters gives the latest
    And asking for version "9999" of one of the patient's encounters gives the latest
