@receiver @serial
Feature: Writing PractitionerRole
  A client creates a role, reads it back and updates it. The run creates all that it refers to.

  Source: FHIR, "RESTful API", create and update

  @HL7-PR-20 @must
  Scenario: A PractitionerRole can be created
    Fix: Answer POST [base]/PractitionerRole with 201.

    Given a complete PractitionerRole of base FHIR
    When a client posts it to the server
    Then the status is 201

  @HL7-PR-21 @must
  Scenario: The server says where the new PractitionerRole is
    Fix: Send the header Location: [base]/PractitionerRole/[id], with /_history/[version] if you keep versions.

    Given a complete PractitionerRole of base FHIR
    When a client posts it to the server
    Then the Location header names the new resource

  @HL7-PR-22 @must
  Scenario: A PractitionerRole is read back as it was sent
    Ruling: A server may add to a resource, reorder its lists and rewrite references and times, but loses nothing.
    Fix: Store and return every element of the resource.

    Given a complete PractitionerRole of base FHIR
    When a client has posted it to the server
    Then a read gives back all that was posted

  @HL7-PR-23 @must
  Scenario: The server chooses the id of a new PractitionerRole
    Ruling: FHIR has the server ignore an id in the body of a create. A refusal with 400 is as safe, and passes.
    Fix: Ignore the id in the body of a POST.

    Given a complete PractitionerRole of base FHIR
    When a client posts it with an id of its own choice
    Then the server does not take over that id

  @HL7-PR-24 @must
  Scenario: A PractitionerRole can be updated
    Fix: Answer PUT [base]/PractitionerRole/[id] with 200.

    Given a complete PractitionerRole of base FHIR
    When a client posts it and then puts a changed version
    Then the status is 200

  @HL7-PR-25 @must
  Scenario: An update replaces the PractitionerRole
    The specialty is changed, and the period is removed.

    Fix: Store the body of a PUT in place of the current version, without merging the two.

    Given a complete PractitionerRole of base FHIR
    When a client posts it and then puts a changed version
    Then a read shows the changed version in place of the first

  @HL7-PR-26 @must
  Scenario: An updated PractitionerRole is found by its new specialty, and no longer by the old one
    Source: FHIR, "PractitionerRole", Search Parameters
    Ruling: A search is a "must" only when the CapabilityStatement declares its parameter, and otherwise a "should".
    Fix: Replace the resource's entries in the search index on an update.

    Given a complete PractitionerRole of base FHIR
    When a client changes its specialty and searches by the new and the old one
    Then exactly the roles that now have that specialty are returned

  @HL7-PR-27 @must
  Scenario: An update of a PractitionerRole is refused when its body has another id
    Fix: Answer 400 when the id in the body of a PUT is not the one in the URL.

    Given a complete PractitionerRole of base FHIR
    When a client posts two, and puts one with the id of the other in its body
    Then the status is a client error

  @HL7-PR-28 @should
  Scenario Outline: A PractitionerRole with <defect> is refused
    Fix: Validate each resource, and answer 400 or 422 when it breaks a rule.

    Given a PractitionerRole of base FHIR that is spoilt by "<defect>"
    When a client posts it to the server
    Then the status is 400 or 422

    Examples:
      | defect                               |
      | active given as text                 |
      | a period that ends before it starts  |
      | a list of practitioners              |
      | an element that FHIR does not define |

    @STU3 @R4 @R4B
    Examples:
      | defect                           |
      | an unknown day of the week       |
      | an absence without a description |

    @R5
    Examples:
      | defect                             |
      | an unknown day in its availability |

  @HL7-PR-29 @should
  Scenario: The refusal of a PractitionerRole says what is wrong
    Fix: Send an OperationOutcome with an issue of severity error.

    Given a PractitionerRole of base FHIR that is spoilt by "active given as text"
    When a client posts it to the server
    Then the refusal is explained in an OperationOutcome
