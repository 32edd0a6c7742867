@source
Feature: Reading PractitionerRole
  A client reads a role by id, and gets a resource that is valid in the server's version of FHIR.

  Source: FHIR, "RESTful API", read

  @HL7-PR-01 @must
  Scenario: A PractitionerRole can be read
    Fix: Answer GET [base]/PractitionerRole/[id] with 200 and the resource that has that id.

    Given the PractitionerRole resources of base FHIR that the server holds
    When a client reads them by id
    Then each read gives the resource that was asked for

  @HL7-PR-02 @must
  Scenario: A PractitionerRole is sent as FHIR in JSON and UTF-8
    Source: FHIR, "RESTful API", Content Types and encodings
    Fix: Encode the body as UTF-8, and send the header Content-Type: application/fhir+json.

    Given the PractitionerRole resources of base FHIR that the server holds
    When a client reads them by id
    Then each successful answer has Content-Type "application/fhir+json"
    And each successful answer is a FHIR resource in JSON and UTF-8

  @HL7-PR-03 @must
  Scenario: A PractitionerRole that does not exist is not served
    Fix: Answer a read of an unknown id with 404.

    Given the PractitionerRole resources of base FHIR that the server holds
    When a client reads one by an id that the server never gave out
    Then the status is a client error

  @HL7-PR-04 @should
  Scenario: A read of an unknown PractitionerRole says that it was not found
    Given the PractitionerRole resources of base FHIR that the server holds
    When a client reads one by an id that the server never gave out
    Then the refusal is explained in an OperationOutcome
    And the status is 404

  @HL7-PR-05 @must
  Scenario: Every PractitionerRole has the structure of the server's FHIR version
    Source: FHIR, "PractitionerRole", Resource Content
    Fix: Change the element that the finding names. R5 has contact and availability where earlier versions have
    telecom, availableTime and notAvailable.

    Given the PractitionerRole resources of base FHIR that the server holds
    Then each resource conforms to base FHIR and the profiles that it claims
