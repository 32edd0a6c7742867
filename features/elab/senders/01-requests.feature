@receiver
Feature: Sending laboratory orders
  An order is created with a POST to [base]/ServiceRequest, updated with a PUT, or sent in a transaction with the people
  and organizations in it.

  Source: FHIR R5, "RESTful API"
  Ruling: eLab's pages give no HTTP contract, so base FHIR applies.

  @ELAB-SEND-01 @must @refused-with-400
  Scenario: The request arrives whole
    Fix: Send a complete HTTP request. If the body is rightly this large, raise --max-body-mb.

    Then the request arrived whole

  @ELAB-SEND-02 @must @refused-with-415
  Scenario: The body is labelled as FHIR
    Fix: Send Content-Type: application/fhir+json or application/fhir+xml.

    Then the request has the media type "application/fhir+json" or "application/fhir+xml"

  @ELAB-SEND-03 @must @refused-with-400
  Scenario: The body is a well-formed resource in UTF-8
    Fix: Serialise the resource in the format that the Content-Type names, and encode it as UTF-8.

    Then the request's body is a resource in UTF-8, in the format of its media type

  @ELAB-SEND-04 @must @refused-with-400
  Scenario: The resource goes to its own address
    Fix: POST to [base]/[type], PUT to [base]/[type]/[id] with that id in the body, or POST a transaction of those to [base].

    Then the request creates or updates its resource at the right address

  @ELAB-SEND-05 @must @refused-with-422
  Scenario: Everything else in the body is valid FHIR
    Source: FHIR R5, the definitions of the resources
    Ruling: In a Bundle, an eLab profile binds the orders, their subject and performer, and whatever claims it.
    Fix: Correct the element that the finding names.

    Then the rest of the sent body is valid FHIR
