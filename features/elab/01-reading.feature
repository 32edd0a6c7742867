@source
Feature: Reading
  A client reads an order, and the people and organizations in it, by id.

  Source: FHIR R5, "RESTful API", read
  Ruling: eLab's pages give no HTTP contract, so the RESTful API of FHIR R5 applies.

  @EL-READ-01 @must
  Scenario Outline: Each <type> can be read
    Fix: Answer GET [base]/[type]/[id] with 200 and the resource that has that id.

    Given the <type> resources that the server holds for eLab
    When a client reads them by id
    Then each read gives the resource that was asked for

    Examples:
      | type             |
      | Patient          |
      | Practitioner     |
      | PractitionerRole |
      | Organization     |
      | ServiceRequest   |

  @EL-READ-02 @must
  Scenario: An order is sent as FHIR in JSON and UTF-8
    Source: FHIR R5, "RESTful API", Content Types and encodings
    Fix: Encode the body as UTF-8, and send the header Content-Type: application/fhir+json.

    Given the ServiceRequest resources that the server holds for eLab
    When a client reads them by id
    Then each successful answer has Content-Type "application/fhir+json"
    And each successful answer is a FHIR resource in JSON and UTF-8

  @EL-READ-03 @must
  Scenario: An order that does not exist is not served
    Fix: Answer a read of an unknown id with 404.

    Given the ServiceRequest resources that the server holds for eLab
    When a client reads one by an id that the server never gave out
    Then the status is a client error

  @EL-READ-04 @should
  Scenario: A read of an unknown order says that it was not found
    Given the ServiceRequest resources that the server holds for eLab
    When a client reads one by an id that the server never gave out
    Then the refusal is explained in an OperationOutcome
    And the status is 404
