@receiver @serial
Feature: What moved in PractitionerRole between FHIR versions
  R5 moved telecom into contact, and availableTime and notAvailable into availability, and dropped
  availabilityExceptions. A server keeps these where its own version has them, and refuses them in the other place.

  Source: FHIR R5, "PractitionerRole", Changes from both R4 and R4B

  @HL7-PR-30 @must
  Scenario Outline: A PractitionerRole keeps its <element>
    Fix: Store and return this element where your version of FHIR has it.

    Given a complete PractitionerRole of base FHIR
    When a client has posted it to the server
    Then a read gives back its "<element>"

    @STU3 @R4 @R4B
    Examples:
      | element                |
      | telecom                |
      | availableTime          |
      | notAvailable           |
      | availabilityExceptions |

    @R5
    Examples:
      | element      |
      | contact      |
      | availability |

  @HL7-PR-31 @should
  Scenario Outline: A PractitionerRole with <element>, of another FHIR version, is refused
    Fix: Answer 400 or 422, so that a client of another version does not lose data unnoticed.

    Given a PractitionerRole of base FHIR that is spoilt by "<element>"
    When a client posts it to the server
    Then the status is 400 or 422

    @STU3 @R4 @R4B
    Examples:
      | element      |
      | contact      |
      | availability |

    @R5
    Examples:
      | element                |
      | telecom                |
      | availableTime          |
      | notAvailable           |
      | availabilityExceptions |
